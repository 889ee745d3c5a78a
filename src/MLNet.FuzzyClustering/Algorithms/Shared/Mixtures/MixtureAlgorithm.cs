using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>
/// Alternates the memberships of a <see cref="MixtureLaw"/> with proportions, means and covariances. The objective is the sum over
/// the rows of −temperature * ln Σ exp(−(d + ln|A| − priorWeight * ln π) / temperature).
/// </summary>
/// <param name="setup">The data.</param>
/// <param name="law">The law, after any schedule.</param>
/// <param name="given">The user's start, if the trainer takes one.</param>
internal class MixtureAlgorithm(EllipticalSetup setup, MixtureLaw law, MixtureOptions? given = null) : EllipticalAlgorithm(setup)
{
    public override double LeastContrast => SoftMinimum.LeastContrast(Estimator.Dimensions) * Math.Min(law.Temperature / 2, 1);

    /// <summary>Added to the objective for each row, in the user's units.</summary>
    public double RowConstant { get; init; }

    /// <summary>What the objective is multiplied by after that.</summary>
    public double ObjectiveFactor { get; init; } = 1;

    protected WorkingUnits Units { get; } = setup.Units;

    public override EllipticalClusters StartFromCenters(Matrix centers)
    {
        var clusters = base.StartFromCenters(centers).Clusters;
        double weight = clusters.Take(Count).Sum(cluster => cluster.Weight);
        double[]? proportions = given?.GetInitialProportions();
        for (int c = 0; c < Count; c++)
        {
            if (given?.GetInitialCovariance(c, Units) is { } covariance)
                clusters[c] = Estimator.Estimate(clusters[c].Ellipsoid.Center, covariance, clusters[c].Weight);
            if (proportions is not null)
                clusters[c] = clusters[c] with { Weight = weight * proportions[c] };
        }

        return new(Constrain(clusters));
    }

    public override Dissimilarities CreateDissimilarities(EllipticalClusters parameters) =>
        new EllipticalDistances(parameters.Ellipsoids, offsets: GetOffsets(parameters, out _));

    public override double ToOriginalUnits(double objective, WorkingUnits units) => ObjectiveFactor * units.WeightToOriginal(objective);

    /// <inheritdoc cref="GaussianMixtureModel.GainFromCollapse"/>
    public double? GainFromCollapse(EllipticalClusters parameters, int[] collapsed) =>
        collapsed is [] ? null : Math.Max(Units.WeightToOriginal(DegeneracyPenalty(parameters, collapsed)), 0);

    public virtual MixtureLaw GetLaw(EllipticalClusters parameters) => law;

    protected override MembershipRule GetRule(EllipticalClusters parameters) => new SoftMinimum(GetLaw(parameters).Temperature, law.Power);

    protected override (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums)
    {
        GetOffsets(parameters, out double least);
        double perRow = least + ClusterShapes.LogDeterminantOfUnit(Units.LengthExponent, Estimator.Dimensions) + RowConstant;
        return (sums.Objective + (perRow * sums.Weight), Estimator.Dimensions * sums.Weight);
    }

    protected override double CostOfGrowth(EllipticalClusters parameters, int cluster, double logDeterminantRise) =>
        parameters.GetProportions()[cluster] * Estimator.Whole.Weight * logDeterminantRise;

    private double[] GetOffsets(EllipticalClusters parameters, out double least) =>
        GetLaw(parameters).GetOffsets(parameters.Clusters.Select(cluster => cluster.Covariance), parameters.GetProportions(), out least);
}
