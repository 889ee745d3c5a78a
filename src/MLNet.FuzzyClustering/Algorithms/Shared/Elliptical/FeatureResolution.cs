using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// Describes how discrete a feature is, for the variance floors of <see cref="CovarianceEstimator"/>. Both lengths are in working units,
/// and are 0 for a continuous feature.
/// </summary>
/// <param name="Step">
/// The smallest gap between two distinct values if there are at least twice as many rows as distinct values, and otherwise 0.
/// </param>
/// <param name="TieWidth">
/// The step to which a Gaussian with the feature's variance would have to be rounded in order to have as many ties. It exceeds
/// <paramref name="Step"/> where one value is far more common than its neighbors, as 0 is among amounts of money.
/// </param>
internal readonly record struct FeatureResolution(double Step, double TieWidth)
{
    // A value counts as tied only if it has at least this share of the weight and this many rows.
    private const double LeastShare = 0.01, LeastRows = 3;

    /// <param name="values">The feature's values in the sample.</param>
    /// <param name="variance">The feature's variance, without the part that outliers add.</param>
    /// <param name="rows">The number of rows that the sample represents.</param>
    public static FeatureResolution Of(WeightedValues values, double variance, double rows)
    {
        (double Value, double Share)[] distinct = [.. values.Distinct()];
        bool isDiscrete = distinct.Length > 1 && 2 * distinct.Length <= rows;
        double step = isDiscrete ? distinct.Zip(distinct.Skip(1), (lower, upper) => upper.Value - lower.Value).Min() : 0;

        // Two draws from a Gaussian that is rounded to h are equal with a chance of h/(2σ√π).
        double tied = distinct.Where(value => value.Share >= Math.Max(LeastShare, LeastRows / rows))
            .Sum(value => value.Share * value.Share);
        return new(step, distinct.Length > 1 ? Math.Max(step, 2 * Math.Sqrt(Math.PI * variance) * tied) : 0);
    }
}
