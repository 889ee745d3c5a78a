using MLNet.FuzzyClustering.Selection.Shapes;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Each criterion's value for each trial of a sweep, and the count that each would choose.</summary>
internal sealed class Criteria
{
    // The trainer lowers m − 1 by 30% at a time. Its default differs between two samples by far less.
    private const double LoweredFuzzifier = 0.8;

    private readonly SortedDictionary<int, CompletedClusterTrial> _completed;
    private readonly int[] _counts;
    private readonly Dictionary<int, double> _consensus;
    private readonly bool _isAnySound;

    /// <param name="trials">By rising count.</param>
    /// <param name="coarseCount">A count whose clusters hold clusters of their own, so that the consensus takes a larger one; or 1.</param>
    /// <param name="hasNoClusters">Lets the consensus choose a single cluster, if that was tried.</param>
    public Criteria(IReadOnlyList<ClusterTrial> trials, int coarseCount = 1, bool hasNoClusters = false)
    {
        _counts = [.. trials.Select(trial => trial.NumberOfClusters)];
        _completed = new(trials.OfType<CompletedClusterTrial>().ToDictionary(trial => trial.NumberOfClusters));
        _isAnySound = _completed.Values.Any(trial => trial.NumberOfClusters > 1 && trial.Defect is null);
        var shapes = _completed.Values.Where(trial => trial is { NumberOfClusters: > 1, Shape: not null } && IsEligible(trial, Consensus))
            .ToDictionary(trial => trial.NumberOfClusters, trial => trial.Shape!);
        var finer = shapes.Where(entry => entry.Key > coarseCount).ToDictionary();
        _consensus = ConsensusScores.Of(finer, _completed.Keys.Last(), out int? round);
        (CoarseCount, GaussianCount, WantsMore) = (coarseCount, round, round is null && ConsensusScores.WantsMore(finer, _counts[^1]));
        foreach (int count in shapes.Keys.Except(finer.Keys))
            _consensus[count] = 0;
        if (_completed.ContainsKey(1))
            _consensus[1] = hasNoClusters || _completed.Count == 1 ? 1 : 0;

        Choices = new SortedDictionary<ClusterCountCriterion, int>(Enum.GetValues<ClusterCountCriterion>()
            .Where(criterion => Ranking(criterion).Any()).ToDictionary(criterion => criterion, criterion => Ranking(criterion).First()))
            .AsReadOnly();
    }

    public IReadOnlyDictionary<ClusterCountCriterion, int> Choices { get; }

    public int CoarseCount { get; }

    /// <summary>The count at which the consensus found round Gaussians, if any.</summary>
    public int? GaussianCount { get; }

    /// <inheritdoc cref="ConsensusScores.WantsMore"/>
    public bool WantsMore { get; }

    public CompletedClusterTrial this[int count] => _completed[count];

    /// <summary>The index that a criterion reads, if any.</summary>
    public static ValidityIndices IndexOf(ClusterCountCriterion criterion) => criterion == XieBeniKnee
        ? ValidityIndices.XieBeni
        : Enum.GetValues<ValidityIndices>().FirstOrDefault(index => $"{index}" == $"{criterion}");

    public static bool IsLargerBetter(ClusterCountCriterion criterion) => criterion is Consensus
        or PartitionCoefficient or ModifiedPartitionCoefficient or ChenLinkens or CompensatedChenLinkens or ZahidSC or Pbmf
        or PartitionDensity or FuzzySilhouette;

    public IReadOnlyDictionary<int, double> Values(ClusterCountCriterion criterion) =>
        new SortedDictionary<int, double>(_counts.ToDictionary(count => count, count => Value(criterion, count))).AsReadOnly();

    /// <summary>The counts that can be chosen, best first. Of two with one value, the smaller comes first.</summary>
    public IEnumerable<int> Ranking(ClusterCountCriterion criterion) => _completed.Keys
        .Where(count => IsEligible(_completed[count], criterion) && !double.IsNaN(Value(criterion, count)))
        .OrderBy(count => (Value(criterion, count) * (IsLargerBetter(criterion) ? -1 : 1)) + Charge(criterion, _completed[count]));

    public double Value(ClusterCountCriterion criterion, int count) =>
        _completed.TryGetValue(count, out var trial) ? Value(criterion, trial) : double.NaN;

    /// <summary>
    /// Whether the trainer had to lower the fuzzifier, which makes the memberships crisper than those of the other trials.
    /// </summary>
    public bool HasLoweredFuzzifier(CompletedClusterTrial trial, ClusterCountCriterion criterion) =>
        criterion is not (Consensus or HardVariability or SphericalBic or Bic or Aic)
        && !trial.Metrics.AreCentersEstimated
        && trial.Metrics.Fuzzifier > 1
        && trial.Metrics.Fuzzifier - 1 < LoweredFuzzifier * (_completed.Values.First().Metrics.Fuzzifier - 1);

    /// <summary>Why a criterion has no choice.</summary>
    public string WhyNoChoice(ClusterCountCriterion criterion) => criterion switch
    {
        Bic or Aic => "The model has no likelihood. SphericalBic serves any estimator.",
        XieBeniKnee => "It needs three counts in a row that have a Xie-Beni index.",
        _ when _completed.Keys.Last() == 1 => "It needs at least two clusters.",
        Consensus or SphericalBic =>
            "It needs a feature column whose rows differ. Keep that column, or name it in FeatureColumnName.",
        _ => _completed.Values.Select(trial => trial.Metrics.UndefinedReasons.GetValueOrDefault(MetricName(criterion))).LastOrDefault(
            reason => reason is not null) ?? "Only fits with coincident centers or a lowered fuzzifier have one, or it is 0 for all.",
    };

    /// <summary>A mixture gains likelihood without limit from a singular cluster, so that part does not count.</summary>
    private static double Charge(ClusterCountCriterion criterion, CompletedClusterTrial trial) =>
        criterion is Bic or Aic && trial.InformationCriteria is GaussianMixtureModel mixture ? mixture.GainFromCollapse ?? 0 : 0;

    private static string MetricName(ClusterCountCriterion criterion) =>
        criterion == FuzzyHypervolume ? nameof(FuzzyClusteringMetrics.LogFuzzyHypervolume) : $"{criterion}";

    private double Value(ClusterCountCriterion criterion, CompletedClusterTrial trial) => criterion switch
    {
        Consensus => _consensus.GetValueOrDefault(trial.NumberOfClusters, double.NaN),
        FuzzyVariability => trial.Stability?.FuzzyVariability,
        HardVariability => trial.Stability?.HardVariability,
        XieBeniKnee => Angle(trial.NumberOfClusters),
        SphericalBic => trial.Shape?.SphericalBic,
        Bic => trial.InformationCriteria?.Bic,
        Aic => trial.InformationCriteria?.Aic,

        // With many features no row is that near to a center, and a density of 0 ranks nothing.
        PartitionDensity when trial.Metrics.PartitionDensity == 0 => null,
        _ => trial.Metrics.Values[MetricName(criterion)],
    } ?? double.NaN;

    /// <summary>One cluster is perfectly crisp and stable, so only the criteria that weigh its fit may choose it.</summary>
    private bool IsEligible(CompletedClusterTrial trial, ClusterCountCriterion criterion) =>
        (trial.Defect is null || !_isAnySound) && !HasLoweredFuzzifier(trial, criterion)
        && (trial.NumberOfClusters > 1
            || criterion is Consensus or SphericalBic or Bic or Aic or FuzzyHypervolume or PartitionDensity);

    /// <summary>The angle between the curve's two segments, with a step of one cluster as the unit of the index.</summary>
    private double Angle(int count)
    {
        // The index of a neighbor whose centers coincide has run off to infinity.
        double Rise(int other) => !_completed.TryGetValue(other, out var trial) ? double.NaN
            : (trial is { Defect: not null, Metrics.XieBeni: double.NaN } ? double.PositiveInfinity : trial.Metrics.XieBeni)
                - _completed[count].Metrics.XieBeni;
        return 180 - Math.Abs(double.RadiansToDegrees(Math.Atan(Rise(count - 1)) + Math.Atan(Rise(count + 1))));
    }
}
