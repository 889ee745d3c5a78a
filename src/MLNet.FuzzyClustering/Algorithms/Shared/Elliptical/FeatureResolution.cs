using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>How finely a feature's values tell rows apart. Both lengths are 0 for a continuous feature.</summary>
/// <param name="Step">The least gap between two values, if most rows share their value with another.</param>
/// <param name="TieWidth">
/// The step to which a Gaussian of the feature's spread would have to be rounded in order to have as many ties. It exceeds
/// <paramref name="Step"/> where one value is far commoner than its neighbors, as 0 is among amounts.
/// </param>
internal readonly record struct FeatureResolution(double Step, double TieWidth)
{
    // Values with less of the weight, or with fewer rows, do not count as tied.
    private const double LeastShare = 0.01, LeastRows = 3;

    /// <param name="values">Those of a sample.</param>
    /// <param name="variance">Of the feature, without the part that outliers add.</param>
    /// <param name="rows">The number of rows that the sample stands for.</param>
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
