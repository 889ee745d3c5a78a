using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>Reads rows of intervals or trapezoids as points, so that the evaluators can measure distances to them.</summary>
internal static class TypicalValueReader
{
    /// <summary>
    /// Creates a reader that returns each trapezoid's <see cref="Knots.Typical"/> value, computed from the two ends of its core.
    /// </summary>
    /// <remarks>
    /// <paramref name="window"/> holds the lower bound of each feature, followed by the upper bound of each. An end of a core that lies
    /// beyond its bound, such as 1e30, is treated as infinite.
    /// </remarks>
    public static FeatureRowReader Open(
        DataViewRow row, DataViewSchema.Column coreLower, DataViewSchema.Column coreUpper, double[] window)
    {
        // A row of the wrong length is no error here. The model has not scored it, so it is left out like any other unscored row.
        FeatureReader readLower = ColumnReaders.Features(row, coreLower, onWrongLength: _ => { });
        FeatureReader readUpper = ColumnReaders.Features(row, coreUpper, onWrongLength: _ => { });
        double[] values = new double[InputColumns.FeatureCount(coreLower)];
        return () =>
        {
            ReadOnlySpan<double> lower = readLower(), upper = readUpper();
            for (int j = 0; j < values.Length; j++)
            {
                values[j] = Knots.Typical(
                    lower[j] < window[j] ? double.NegativeInfinity : lower[j],
                    upper[j] > window[values.Length + j] ? double.PositiveInfinity : upper[j]);
            }

            return new(values, [], values.Length);
        };
    }
}
