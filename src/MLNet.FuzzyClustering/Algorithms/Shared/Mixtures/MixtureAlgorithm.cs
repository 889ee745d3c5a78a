using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>
/// The iteration of Gaussian mixtures, Gath-Geva and K-L regularized clustering. It alternates between the memberships of a
/// <see cref="MixtureVariant"/> and the proportions, means and covariances. The objective is the sum over the rows of −temperature * ln Σ
/// exp(−(d + ln|A| − priorWeight * ln π) / temperature).
/// </summary>
/// <param name="setup">The fit in progress and its covariance estimator.</param>
/// <param name="variant">The constants of the membership formula. With annealing, these are the final ones.</param>
/// <param name="options">The options with the user's initial covariances and proportions, or null if the trainer takes none.</param>
internal class MixtureAlgorithm(EllipticalSetup setup, MixtureVariant variant, MixtureOptions? options = null)
    : EllipticalAlgorithm(setup)
{
    public override double LeastContrast => SoftMinimum.LeastContrast(Estimator.Dimensions) * Math.Min(variant.Temperature / 2, 1);

    /// <summary>A constant that is added to the objective for each unit of row weight, in the user's units.</summary>
    public double RowConstant { get; init; }

    /// <summary>The factor by which the objective, including <see cref="RowConstant"/>, is multiplied when it is reported.</summary>
    public double ObjectiveFactor { get; init; } = 1;

    protected WorkingUnits Units { get; } = setup.Units;

    private KnownClasses? Known { get; set; } = setup.Context.Settings.Known;

    public override IStartStrategy<EllipticalClusters> CreateStarts(RowSet rows)
    {
        if (Known is null)
            return base.CreateStarts(rows);

        var withoutLabels = (MixtureAlgorithm)MemberwiseClone();
        withoutLabels.Known = null;
        return new KnownClassStarts<EllipticalClusters>(this, withoutLabels.CreateStarts(rows), (found, order) => found.Select(order));
    }

    public override EllipticalClusters StartFromCenters(Matrix centers)
    {
        var clusters = base.StartFromCenters(centers).Clusters;
        double weight = clusters.Take(Count).Sum(cluster => cluster.Weight);
        double[]? proportions = options?.GetInitialProportions();
        for (int c = 0; c < Count; c++)
        {
            if (options?.GetInitialCovariance(c, Units, Estimator.Type.HasCorrelations()) is { } covariance)
                clusters[c] = Estimator.Estimate(clusters[c].Ellipsoid.Center, covariance, clusters[c].Weight);
            if (proportions is not null)
                clusters[c] = clusters[c] with { Weight = weight * proportions[c] };
        }

        return new(Constrain(clusters));
    }

    public override Dissimilarities CreateDissimilarities(EllipticalClusters parameters) =>
        new EllipticalDistances(parameters.Ellipsoids, offsets: GetOffsets(parameters, out _));

    public override double ToUserUnits(double objective, WorkingUnits units) => ObjectiveFactor * units.WeightToUserUnits(objective);

    /// <inheritdoc cref="GaussianMixtureModel.GainFromCollapse"/>
    public double? GainFromCollapse(EllipticalClusters parameters, int[] collapsed) =>
        collapsed is [] ? null : Math.Max(Units.WeightToUserUnits(DegeneracyPenalty(parameters, collapsed)), 0);

    /// <summary>
    /// Returns what ranks the covariance types: the objective plus p ln N, for each unit of weight. At λ = 2 that is the BIC less a
    /// constant. What collapsed clusters have gained is canceled.
    /// </summary>
    public double GetBicPerRow(EllipticalClusters parameters, double objective)
    {
        double weight = Estimator.WholeData.Weight, rows = Estimator.RowCount;
        double gain = Math.Max(DegeneracyPenalty(parameters, Setup.FindCollapsed(parameters)), 0);
        return ((objective + gain) / weight) + (Estimator.Type.CountMixtureParameters(Count, Estimator.Dimensions) * Math.Log(rows) / rows);
    }

    /// <summary>Returns the constants of the membership formula for the current step. They vary only during annealing.</summary>
    public virtual MixtureVariant GetVariant(EllipticalClusters parameters) => variant;

    /// <summary>Gives the clusters one shape if their covariance type asks for it. A noise cluster keeps its own.</summary>
    protected override EllipticalCluster[] Constrain(EllipticalCluster[] estimates) => Estimator.Type.SharesShape()
        ? [.. SharedShape.Impose(estimates[..Count], Estimator, GetFixedSizes()), .. estimates[Count..]]
        : estimates;

    /// <summary>Returns each cluster's multiple of a shared shape, up to a common factor, or null if those are estimated.</summary>
    protected virtual double[]? GetFixedSizes() => Estimator.Type == CovarianceType.Tied ? [.. Enumerable.Repeat(1.0, Count)] : null;

    protected override MembershipRule GetRule(EllipticalClusters parameters)
    {
        var rule = new SoftMinimum(GetVariant(parameters).Temperature, variant.Power);
        return Known is null ? rule : new FixedMemberships(rule, Known.GetClassNumbers(Count));
    }

    protected override (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums)
    {
        GetOffsets(parameters, out double least);
        double perRow = least + ClusterShapes.LogDeterminantOfUnit(Units.LengthExponent, Estimator.Dimensions) + RowConstant;
        return (sums.Objective + (perRow * sums.Weight), Estimator.Dimensions * sums.Weight);
    }

    protected override double GetRememberedObjective(EllipticalClusters parameters, ClusterMoments[] remembered)
    {
        double[] offsets = GetOffsets(parameters, out double least);
        return remembered.Select((rows, c) => rows.Weight * (rows.MeanSquaredDistance(parameters.Clusters[c]) + offsets[c] + least)).Sum();
    }

    protected override double GetObjectiveRise(EllipticalClusters parameters, int cluster, double logDeterminantRise) =>
        parameters.GetProportions()[cluster] * Estimator.WholeData.Weight * logDeterminantRise;

    private double[] GetOffsets(EllipticalClusters parameters, out double least) =>
        GetVariant(parameters).GetOffsets(
            parameters.Clusters.Select(cluster => cluster.Covariance), parameters.GetProportions(), out least);
}
