using MLNet.FuzzyClustering.Selection.Shapes;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// The value of every criterion for every trial of a sweep, and the count that each criterion would choose. <see cref="Sweep"/> chooses
/// from it, and <see cref="ClusterSweepResult"/> shows it to the user.
/// </summary>
internal sealed class Criteria
{
    // A trial's fuzzifier counts as lowered if its m − 1 is below this fraction of the first trial's. The trainer lowers m − 1 by 30% at a
    // time, while its default differs between two samples by far less.
    private const double LoweredFuzzifierRatio = 0.8;

    private readonly SortedDictionary<int, CompletedClusterTrial> _completed;
    private readonly int[] _counts;
    private readonly Dictionary<int, double> _consensus;
    private readonly bool _hasTrialWithoutDefect;
    private int? _simplerByBic;

    /// <param name="trials">The trials, in ascending order of count.</param>
    /// <param name="coarseCount">
    /// A count whose clusters contain smaller clusters, so that the consensus must choose a larger count. It is 1 if there is none.
    /// </param>
    /// <param name="hasNoClusters">
    /// Whether the data shows no clusters. The consensus then chooses a single cluster, if that was tried.
    /// </param>
    public Criteria(IReadOnlyList<ClusterTrial> trials, int coarseCount = 1, bool hasNoClusters = false)
    {
        _counts = [.. trials.Select(trial => trial.NumberOfClusters)];
        _completed = new(trials.OfType<CompletedClusterTrial>().ToDictionary(trial => trial.NumberOfClusters));
        _hasTrialWithoutDefect = _completed.Values.Any(trial => trial.NumberOfClusters > 1 && trial.Defect is null);
        var shapes = _completed.Values.Where(trial => trial is { NumberOfClusters: > 1, Shape: not null } && IsEligible(trial, Consensus))
            .ToDictionary(trial => trial.NumberOfClusters, trial => trial.Shape!);
        var finer = shapes.Where(entry => entry.Key > coarseCount).ToDictionary();
        _consensus = ConsensusScores.Of(finer, _completed.Keys.Last(), out int? gaussianCount);
        (CoarseCount, GaussianCount, SuggestsMoreClusters) =
            (coarseCount, gaussianCount, gaussianCount is null && ConsensusScores.SuggestsMoreClusters(finer, _counts[^1]));
        foreach (int count in shapes.Keys.Except(finer.Keys))
            _consensus[count] = 0;
        if (_completed.ContainsKey(1))
            _consensus[1] = hasNoClusters || _completed.Count == 1 ? 1 : 0;

        Choices = new SortedDictionary<ClusterCountCriterion, int>(Enum.GetValues<ClusterCountCriterion>()
            .Where(criterion => Ranking(criterion).Any()).ToDictionary(criterion => criterion, criterion => Ranking(criterion).First()))
            .AsReadOnly();
    }

    public IReadOnlyDictionary<ClusterCountCriterion, int> Choices { get; }

    /// <summary>
    /// The count up to which the consensus passes over trials because their clusters contain smaller clusters, or 1 if there is none.
    /// </summary>
    public int CoarseCount { get; }

    /// <summary>The count at which the consensus found the clusters to be round Gaussians, or null if there is none.</summary>
    public int? GaussianCount { get; }

    /// <inheritdoc cref="ConsensusScores.SuggestsMoreClusters"/>
    public bool SuggestsMoreClusters { get; }

    public CompletedClusterTrial this[int count] => _completed[count];

    /// <summary>Returns the validity index that a criterion needs, or <see cref="ValidityIndices.None"/> if it needs none.</summary>
    public static ValidityIndices RequiredIndex(ClusterCountCriterion criterion) => criterion == XieBeniKnee
        ? ValidityIndices.XieBeni
        : Enum.GetValues<ValidityIndices>().FirstOrDefault(index => $"{index}" == $"{criterion}");

    public static bool IsLargerBetter(ClusterCountCriterion criterion) => criterion is Consensus
        or PartitionCoefficient or ModifiedPartitionCoefficient or ChenLinkens or CompensatedChenLinkens or ZahidSC or Pbmf
        or PartitionDensity or FuzzySilhouette;

    public IReadOnlyDictionary<int, double> Values(ClusterCountCriterion criterion) =>
        new SortedDictionary<int, double>(_counts.ToDictionary(count => count, count => Value(criterion, count))).AsReadOnly();

    /// <summary>
    /// Returns the counts that a criterion can choose, best first. Of two counts with equal values, the smaller comes first.
    /// </summary>
    public IEnumerable<int> Ranking(ClusterCountCriterion criterion)
    {
        int[] ranking = [.. _completed.Keys
            .Where(count => IsEligible(_completed[count], criterion) && !double.IsNaN(Value(criterion, count)))
            .OrderBy(count => Loss(criterion, count))];
        return criterion == Bic && (_simplerByBic ??= FindSimplerByBic(ranking)) is > 0 and var simpler
            ? ranking.OrderBy(count => count != simpler)
            : ranking;
    }

    /// <summary>Whether the BIC has chosen a smaller count than that of its lowest value, which is not significantly lower.</summary>
    public bool HasPreferredSimpler(ClusterCountCriterion criterion) => criterion == Bic && _simplerByBic > 0;

    public double Value(ClusterCountCriterion criterion, int count) =>
        _completed.TryGetValue(count, out var trial) ? Value(criterion, trial) : double.NaN;

    /// <summary>
    /// Whether the trainer had to lower this trial's fuzzifier, which makes its memberships crisper than those of the other trials. It is
    /// always false for a criterion that does not depend on how crisp the memberships are.
    /// </summary>
    public bool HasLoweredFuzzifier(CompletedClusterTrial trial, ClusterCountCriterion criterion) =>
        criterion is not (Consensus or HardVariability or SphericalBic or Bic or Aic)
        && !trial.Metrics.AreCentersEstimated
        && trial.Metrics.Fuzzifier > 1
        && trial.Metrics.Fuzzifier - 1 < LoweredFuzzifierRatio * (_completed.Values.First().Metrics.Fuzzifier - 1);

    /// <summary>Returns the part of an error message that explains why a criterion cannot choose any count.</summary>
    public string WhyNoChoice(ClusterCountCriterion criterion) => criterion switch
    {
        Bic or Aic or SphericalBic when _completed.Values.First().ClusteringModel?.DistanceSlots is not null =>
            "It needs coordinates, and the features are precomputed distances. FuzzySilhouette uses those.",
        Bic or Aic => "The model has no likelihood. SphericalBic serves any estimator.",
        XieBeniKnee => "It needs three counts in a row that have a Xie-Beni index.",
        _ when _completed.Keys.Last() == 1 => "It needs at least two clusters.",
        Consensus or SphericalBic =>
            "It needs a feature column whose rows differ. Keep that column, or name it in FeatureColumnName.",
        _ => _completed.Values.Select(trial => trial.Metrics.UndefinedReasons.GetValueOrDefault(MetricName(criterion))).LastOrDefault(
            reason => reason is not null) ?? "Only fits with coincident centers or a lowered fuzzifier have one, or it is 0 for all.",
    };

    /// <summary>
    /// Returns the amount that is added to a trial's BIC or AIC for ranking. A mixture can gain likelihood without limit from a cluster
    /// with a singular covariance, so that gain is canceled.
    /// </summary>
    private static double SingularityPenalty(ClusterCountCriterion criterion, CompletedClusterTrial trial) =>
        criterion is Bic or Aic && trial.InformationCriteria is GaussianMixtureModel mixture ? mixture.GainFromCollapse ?? 0 : 0;

    /// <summary>Returns the value by which counts are ranked, which is lower for a better one.</summary>
    private double Loss(ClusterCountCriterion criterion, int count) =>
        (Value(criterion, count) * (IsLargerBetter(criterion) ? -1 : 1)) + SingularityPenalty(criterion, _completed[count]);

    /// <summary>
    /// Returns the smallest count whose BIC is not significantly above that of the first in the ranking, or 0 if none below that one is.
    /// This applies only to mixtures that choose their covariance type. With a cheap type, a further cluster costs so few parameters that
    /// the BIC spends some on patching the shapes of the others.
    /// </summary>
    private int FindSimplerByBic(int[] ranking)
    {
        // The one-sided 5% point of the normal distribution.
        const double CriticalValue = 1.645;
        return ranking is [var best, ..]
            && _completed[best].InformationCriteria is GaussianMixtureModel { LikelihoodSample: { } rows } lowest
            ? ranking.Where(count => count < best).Order().FirstOrDefault(count =>
                _completed[count].InformationCriteria is GaussianMixtureModel simpler
                && Loss(Bic, count) - Loss(Bic, best) <= CriticalValue * rows.GetStandardError(lowest, simpler))
            : 0;
    }

    private static string MetricName(ClusterCountCriterion criterion) =>
        criterion == FuzzyHypervolume ? nameof(FuzzyClusteringMetrics.LogFuzzyHypervolume) : $"{criterion}";

    /// <summary>
    /// Returns a criterion's value for a trial, or NaN if it has none. The fuzzy hypervolume is given as its logarithm, and BIC and AIC are
    /// given without the <see cref="SingularityPenalty"/>.
    /// </summary>
    private double Value(ClusterCountCriterion criterion, CompletedClusterTrial trial) => criterion switch
    {
        Consensus => _consensus.GetValueOrDefault(trial.NumberOfClusters, double.NaN),
        FuzzyVariability => trial.Stability?.FuzzyVariability,
        HardVariability => trial.Stability?.HardVariability,
        XieBeniKnee => XieBeniAngle(trial.NumberOfClusters),
        SphericalBic => trial.ClusteringModel?.DistanceSlots is null ? trial.Shape?.SphericalBic : null,
        Bic => trial.InformationCriteria?.Bic,
        Aic => trial.InformationCriteria?.Aic,

        // With many features no row is near enough to a center to count toward the density, and a density of 0 cannot rank the trials.
        PartitionDensity when trial.Metrics.PartitionDensity == 0 => null,
        _ => trial.Metrics.Values[MetricName(criterion)],
    } ?? double.NaN;

    /// <summary>
    /// Whether a criterion may choose a trial. A trial with a defect is excluded unless every trial of two or more clusters has one, and so
    /// is a trial with a lowered fuzzifier. A single cluster is perfectly crisp and stable, so only the criteria that measure how well it
    /// fits may choose it.
    /// </summary>
    private bool IsEligible(CompletedClusterTrial trial, ClusterCountCriterion criterion) =>
        (trial.Defect is null || !_hasTrialWithoutDefect) && !HasLoweredFuzzifier(trial, criterion)
        && (trial.NumberOfClusters > 1
            || criterion is Consensus or SphericalBic or Bic or Aic or FuzzyHypervolume or PartitionDensity);

    /// <summary>
    /// Returns the angle, in degrees, between the two segments of the Xie-Beni curve that meet at a count. A step of one cluster is drawn
    /// as long as one unit of the index.
    /// </summary>
    private double XieBeniAngle(int count)
    {
        // If a neighboring trial's centers coincide, its Xie-Beni index is taken to be infinite.
        double Rise(int other) => !_completed.TryGetValue(other, out var trial) ? double.NaN
            : (trial is { Defect: not null, Metrics.XieBeni: double.NaN } ? double.PositiveInfinity : trial.Metrics.XieBeni)
                - _completed[count].Metrics.XieBeni;
        return 180 - Math.Abs(double.RadiansToDegrees(Math.Atan(Rise(count - 1)) + Math.Atan(Rise(count + 1))));
    }
}
