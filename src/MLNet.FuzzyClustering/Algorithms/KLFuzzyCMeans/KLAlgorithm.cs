using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.KLFuzzyCMeans;

/// <summary>
/// The iteration of <see cref="KLFuzzyCMeansTrainer"/>: equations 7 to 10 of Ichihashi, Miyagishi and Honda (2001), with the paper's
/// annealing, fixed volumes and noise cluster.
/// </summary>
internal sealed class KLAlgorithm : MixtureAlgorithm
{
    // By default, the noise cluster's covariance has the determinant of this multiple of the data's covariance.
    private const double NoiseCovarianceFactor = 1.5;

    // The noise cluster starts with half of the total weight. Each other cluster starts with the covariance of its center's nearest rows,
    // which the noise has inflated, scaled to this share of its determinant. In two dimensions that is a quarter of the covariance. With
    // many features, a quarter of the covariance would leave every row to the noise.
    private const double ShareOfDeterminant = 1.0 / 16;

    private readonly KLFuzzyCMeansTrainer.Options _options;

    // The fixed log determinant of each cluster in working units, or null if its volume is free. That of the noise cluster comes last.
    private readonly double?[] _logVolumes;

    public KLAlgorithm(EllipticalSetup setup, KLFuzzyCMeansTrainer.Options options)
        : base(setup, MixtureVariant.KullbackLeibler(options.Lambda), options)
    {
        (_options, _logVolumes) = (options, new double?[Count + 1]);
        double[] fixedVolumes = options.LogVolumes is null ? [] : options.ExpandPerCluster(options.LogVolumes);
        for (int c = 0; c < fixedVolumes.Length; c++)
            _logVolumes[c] = ToWorking(fixedVolumes[c], nameof(options.LogVolumes));
        _logVolumes[^1] = options.NoiseLogVolume is { } given
            ? ToWorking(given, nameof(options.NoiseLogVolume))
            : setup.Previous?.Start.Clusters[^1].Covariance.LogDeterminant
                ?? Estimator.WholeData.Covariance.LogDeterminant + (Estimator.Dimensions * Math.Log(NoiseCovarianceFactor));
    }

    public override MixtureVariant GetVariant(EllipticalClusters parameters) =>
        MixtureVariant.KullbackLeibler(_options.Annealing ? Annealing.LambdaAt(parameters.Step, _options.Lambda) : _options.Lambda);

    protected override bool IsScheduleRunning(EllipticalClusters parameters) => GetVariant(parameters).Temperature != _options.Lambda;

    protected override double GetObjectiveRise(EllipticalClusters parameters, int cluster, double logDeterminantRise) =>
        _logVolumes[cluster] is null ? base.GetObjectiveRise(parameters, cluster, logDeterminantRise) : 0;

    /// <summary>Scales the covariance S of each cluster that has a fixed log determinant ρ to A = S exp((ρ − ln|S|) / D).</summary>
    protected override EllipticalCluster[] Constrain(EllipticalCluster[] estimates) => [.. base.Constrain(estimates).Select((cluster, c) =>
        _logVolumes[c] is { } volume && (cluster.Weight > 0 || Estimator.Type.SharesShape())
            ? Scale(cluster, Math.Exp((volume - cluster.Covariance.LogDeterminant) / Estimator.Dimensions))
            : cluster)];

    protected override double[]? GetFixedSizes() => _logVolumes[0] is { } first
        ? Array.ConvertAll(_logVolumes[..Count], volume => Math.Exp((volume!.Value - first) / Estimator.Dimensions))
        : base.GetFixedSizes();

    public override EllipticalClusters StartFromClusters(EllipticalCluster[] clusters)
    {
        if (!_options.HasNoise)
            return base.StartFromClusters(clusters);
        double factor = Math.Pow(ShareOfDeterminant, 1.0 / Estimator.Dimensions);
        var noise = Estimator.WholeData with { Weight = clusters.Sum(cluster => cluster.Weight) };
        return base.StartFromClusters([.. clusters.Select(Narrow), noise]);

        EllipticalCluster Narrow(EllipticalCluster cluster) => Scale(cluster, factor) with { Scatter = cluster.Scatter.Times(factor) };
    }

    /// <summary>Multiplies a cluster's covariance by a factor, and adds the least variance to its diagonal. The center stays.</summary>
    private EllipticalCluster Scale(EllipticalCluster cluster, double factor) => cluster with
    {
        Ellipsoid = Ellipsoid.Of(cluster.Ellipsoid.Center, Covariance.WithRidge(
            cluster.Covariance.Matrix.Times(factor), [.. Enumerable.Repeat(CovarianceEstimator.LeastVariance, Estimator.Dimensions)])),
    };

    /// <summary>
    /// Converts a log determinant from the user's units to working units, and refuses one that is far out of scale with the data.
    /// </summary>
    private double ToWorking(double logVolume, string option)
    {
        double logDeterminantOfUnit = ClusterShapes.LogDeterminantOfUnit(Units.LengthExponent, Estimator.Dimensions);
        OptionCheck.Require(
            Math.Exp((logVolume - logDeterminantOfUnit) / Estimator.Dimensions)
                is > CovarianceEstimator.LeastVariance and < MixtureOptions.LargestVariance,
            option, logVolume, "That is out of all proportion to the data, whose own covariance has a log determinant of "
            + $"{MessageFormat.Number(Estimator.WholeData.Covariance.LogDeterminant + logDeterminantOfUnit, digits: 4)}. "
            + $"Give the natural logarithm of a determinant.");
        return logVolume - logDeterminantOfUnit;
    }
}
