using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// The algorithm of <see cref="FuzzyEMTrainer"/>: EM for a Gaussian mixture in which each imprecise value is replaced by its conditional
/// moments, by equations 27 to 33 of Quost and Denœux (2010). The objective is −2 ln L, plus the penalty of any prior on the variances.
/// </summary>
internal sealed class FuzzyEMAlgorithm : MixtureAlgorithm
{
    private readonly FitContext _context;
    private readonly VariancePrior? _prior;

    public FuzzyEMAlgorithm(EllipticalSetup setup, FuzzyEMTrainer.Options options, VariancePrior? prior)
        : base(setup, MixtureVariant.KullbackLeibler(MixtureVariant.GaussianLambda), options) =>
        (_context, _prior, ObjectiveFactor) = (setup.Context, prior, 0.5);

    /// <summary>
    /// For each feature, the variance that the imputed seed rows lack, in squared working units. It is added to the initial covariances,
    /// because EM would hardly move from a start that is much narrower than its trapezoids.
    /// </summary>
    private double[] ImprecisionVariances => field ??=
        [.. ImputedSeedRows.GetImprecisionVariances(_context).Zip(Estimator.WholeData.Covariance.Matrix.GetDiagonal(), Math.Min)];

    public override Dissimilarities CreateDissimilarities(EllipticalClusters parameters) => new TrapezoidScores(ToMixture(parameters));

    public override Pass CreatePass(EllipticalClusters parameters, RowSet rows) => new TrapezoidPass(ToMixture(parameters));

    protected override ClusterMoments? ReadMoments(EllipticalCluster cluster, int index, double[] statistics)
    {
        var sums = TrapezoidPass.Read(statistics, index, Count);
        if (sums.Weight == 0)
            return null;

        // The pass took its offsets from the mean in the user's units, and that conversion rounds. Converting there and back gives the same
        // rounded mean.
        double[] means = Units.ToWorking(Units.ToUserUnits(Matrix.FromRows([cluster.Ellipsoid.Center]))).Values;
        double[] variances = cluster.Covariance.Matrix.GetDiagonal();
        for (int j = 0; j < means.Length; j++)
        {
            means[j] += sums.Offsets[j] * Math.Sqrt(variances[j]);
            variances[j] *= Math.Max(sums.SquaredOffsets[j] - (sums.Offsets[j] * sums.Offsets[j]), 0) + sums.UnresolvedShares[j];
            variances[j] = Math.Min(variances[j], MixtureOptions.LargestVariance);
        }

        return new(means, new(means.Length, isFull: false, variances), sums.Weight);
    }

    protected override EllipticalCluster Estimate(ClusterMoments moments)
    {
        double[] variances = [.. moments.Scatter.Values.Select((variance, j) =>
            Math.Min(_prior?.Apply(variance, j, moments.Weight) ?? variance, MixtureOptions.LargestVariance))];
        var cluster = Estimator.Estimate(moments.Mean, new(variances.Length, isFull: false, variances), moments.Weight);
        return cluster with { Scatter = moments.Scatter };
    }

    protected override (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums) =>
        (sums.Objective + Math.ScaleB(_prior?.Penalty(parameters) ?? 0, -Units.WeightExponent), Estimator.Dimensions * sums.Weight);

    /// <summary>
    /// Returns a function that gives the rise in a cluster's log determinant, with each feature weighted by the share of its variance that
    /// the rows resolve. A cluster that lies wholly below a limit gains nothing from a small variance in that feature, and a penalty for it
    /// would rank the true solution below poor ones.
    /// </summary>
    protected override Func<int, Covariance, double> CreateLogDeterminantRise(EllipticalClusters parameters)
    {
        double[] statistics = _context.Sample.RunPass(CreatePass(parameters, _context.Sample), _context.Runner);
        return (cluster, widened) =>
        {
            var sums = TrapezoidPass.Read(statistics, cluster, Count);
            double[] before = parameters.Clusters[cluster].Covariance.Matrix.GetDiagonal();
            return widened.Matrix.GetDiagonal()
                .Select((after, j) => (sums.Weight > 0 ? 1 - sums.UnresolvedShares[j] : 1) * Math.Log(after / before[j])).Sum();
        };
    }

    public override EllipticalClusters StartFromClusters(EllipticalCluster[] clusters) =>
        base.StartFromClusters(ImprecisionVariances.Max() == 0 ? clusters : Array.ConvertAll(clusters, cluster => Estimator.Estimate(
            cluster.Ellipsoid.Center, cluster.Covariance.Matrix.PlusDiagonal(1, ImprecisionVariances), cluster.Weight)));

    private ImpreciseMixture ToMixture(EllipticalClusters parameters) => new(
        Units.ToUserUnits(GetCenters(parameters)), Array.ConvertAll(parameters.Clusters, cluster => cluster.Covariance),
        Units.LengthExponent, parameters.GetProportions());
}
