using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// The optional prior of fuzzy EM on each cluster's covariance: an inverse-Wishart distribution with a diagonal scale matrix (equation 11
/// of Quost and Denœux, 2010).
/// </summary>
/// <param name="DegreesOfFreedom">The paper's m₀.</param>
/// <param name="Scales">The diagonal of the paper's scale matrix Λ, in squared working units.</param>
/// <param name="Units">The conversion to the user's units. The prior needs it because it counts rows by the user's weights.</param>
internal sealed record VariancePrior(double DegreesOfFreedom, double[] Scales, WorkingUnits Units)
{
    /// <summary>The prior weighs as much as this many rows.</summary>
    private double EquivalentRows => DegreesOfFreedom + Scales.Length + 1;

    /// <summary>
    /// Creates the prior, or returns null if the options ask for none. A parameter that is not given has the default of R's mclust, applied
    /// to each feature separately.
    /// </summary>
    public static VariancePrior? Of(FuzzyEMTrainer.Options options, EllipticalSetup setup)
    {
        if (options is { PriorDegreesOfFreedom: null, PriorScales: null })
            return null;

        double[] variances = setup.Estimator.WholeData.Covariance.Matrix.GetDiagonal();
        double[]? previous = (options.Previous?.Model as FuzzyEMModel)?.GetPriorScales(setup.Units);
        double[] scales = [.. variances.Select((variance, j) => options.PriorScales is { } given
            ? ToWorking(given[given.Length == 1 ? 0 : j], setup.Units)
            : previous?[j] ?? variance / Math.Pow(options.NumberOfClusters, 2.0 / variances.Length))];
        return new(options.PriorDegreesOfFreedom ?? (variances.Length + 2), scales, setup.Units);
    }

    /// <summary>
    /// Returns the most probable variance under the prior (equation 32), given the variance without the prior and the cluster's weight,
    /// both in working units (squared for the variance).
    /// </summary>
    public double Apply(double variance, int feature, double weight)
    {
        double total = Units.WeightToUserUnits(weight) + EquivalentRows;
        return (variance * (1 - (EquivalentRows / total))) + (Scales[feature] / total);
    }

    /// <summary>Returns −2 ln of the prior's density in the user's units, without its constant, summed over the clusters.</summary>
    public double Penalty(EllipticalClusters parameters) => parameters.Clusters.Sum(cluster =>
        (EquivalentRows * (cluster.Covariance.LogDeterminant + ClusterShapes.LogDeterminantOfUnit(Units.LengthExponent, Scales.Length)))
        + Scales.Zip(cluster.Covariance.Matrix.Values, (scale, variance) => scale / variance).Sum());

    private static double ToWorking(double scale, WorkingUnits units)
    {
        double working = Math.ScaleB(scale, -2 * units.LengthExponent);
        OptionCheck.Require(
            working <= MixtureOptions.LargestVariance, nameof(FuzzyEMTrainer.Options.PriorScales), scale,
            "That is billions of times as wide as the data. Give it in the squared units of the features.");
        return working;
    }
}
