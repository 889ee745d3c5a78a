using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// The place of a previous model's clusters. The working units have to hold it too, however few the new rows are, or however far away.
/// </summary>
/// <param name="Centers">The centers (clusters x features), in the user's units.</param>
/// <param name="LengthExponent">The unit in which the model keeps its covariances, or null if it has none.</param>
/// <param name="SuppliesAbsentFeatures">Whether the new rows may all lack a feature, as those of a small update do.</param>
internal sealed record KnownRegion(Matrix Centers, int? LengthExponent, bool SuppliesAbsentFeatures) : IPortable
{
    object?[] IPortable.Arguments => [Centers, LengthExponent, SuppliesAbsentFeatures];

    /// <summary>
    /// Returns the statistics of the new rows with a unit of length that holds the clusters too. It first fills in, if that is allowed,
    /// the coordinates of the origin that no row has given.
    /// </summary>
    public RowStatistics Include(double[] origin, RowStatistics statistics)
    {
        double largest = 0;
        for (int j = 0; j < origin.Length; j++)
        {
            if (SuppliesAbsentFeatures && double.IsNaN(origin[j]))
                origin[j] = Centers[0][j];

            // The values are halved, so that no difference overflows.
            for (int c = 0; c < Centers.Rows; c++)
                largest = double.MaxNumber(largest, Math.Abs((Centers[c][j] / 2) - (origin[j] / 2)));
        }

        int? ofCenters = double.IsNormal(largest) ? Math.Max(Math.ILogB(largest) + 1 - WorkingUnits.LargestExponent, -1022) : null;
        return statistics with { LengthExponent = new[] { statistics.LengthExponent, LengthExponent, ofCenters }.Max() };
    }
}
