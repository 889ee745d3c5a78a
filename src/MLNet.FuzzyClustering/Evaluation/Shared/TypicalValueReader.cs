using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>Reads imprecise rows as points, so that the evaluators can take distances to them.</summary>
internal static class TypicalValueReader
{
    /// <summary>Gives each trapezoid's <see cref="Knots.Typical"/> value, from the two ends of its core.</summary>
    /// <remarks>The window has each feature's least value, and then its greatest. An end beyond it, such as 1e30, is no limit.</remarks>
    public static StoredFeatureReader Open(
        DataViewRow row, DataViewSchema.Column coreLower, DataViewSchema.Column coreUpper, double[] window)
    {
        // A row of the wrong length has not been scored, so it is left out like any other such row.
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
