using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering;

/// <summary>What a sweep found: the best trial, why it won, and the table that it was chosen from.</summary>
public sealed class ClusterSweepResult
{
    private readonly Criteria _criteria;

    internal ClusterSweepResult(
        ClusterTrial[] trials, CompletedClusterTrial best, Criteria criteria, string reason, ClusteringDiagnostic[] warnings)
    {
        (Trials, Best, _criteria, Reason) = (Array.AsReadOnly(trials), best, criteria, reason);
        Diagnostics = Array.AsReadOnly(warnings);
        Warnings = Array.AsReadOnly(Array.ConvertAll(warnings, warning => warning.Message));
    }

    /// <summary>The trial that <see cref="Criterion"/> chose.</summary>
    public CompletedClusterTrial Best { get; }

    /// <summary>Every trial that ended, failed ones included, by rising number of clusters. Those above 20 can have gaps.</summary>
    public IReadOnlyList<ClusterTrial> Trials { get; }

    /// <summary>What chose <see cref="Best"/>.</summary>
    public ClusterCountCriterion Criterion { get; internal init; }

    /// <summary>Why <see cref="Best"/> won, in a sentence or two.</summary>
    public string Reason { get; }

    /// <summary>What to know before trusting the choice. Empty if all went well. They also go to <c>MLContext.Log</c>.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc cref="TrainingSummary.Diagnostics"/>
    public IReadOnlyList<ClusteringDiagnostic> Diagnostics { get; }

    /// <summary>
    /// The number of rows that the trials had, if <see cref="ClusterSweepOptions.SampleSize"/> left some out. Otherwise it is null.
    /// </summary>
    public int? SampledRows { get; internal init; }

    /// <summary>Whether the rows are no more clustered than one Gaussian blob or uniform noise would be.</summary>
    public bool ShowsNoClusters { get; internal init; }

    /// <summary>The number of clusters that each criterion would choose. One that has no value for any count is absent.</summary>
    public IReadOnlyDictionary<ClusterCountCriterion, int> Choices => _criteria.Choices;

    /// <summary>A criterion's curve: its value for each number of clusters that was tried, and NaN where it has none.</summary>
    /// <param name="criterion">Any criterion, not only the one that chose.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="criterion"/> is no member of its type.</exception>
    public IReadOnlyDictionary<int, double> GetValues(ClusterCountCriterion criterion) =>
        Enum.IsDefined(criterion) ? _criteria.Values(criterion) : throw new ArgumentOutOfRangeException(nameof(criterion));

    /// <summary>The table of each criterion at each count as plain text, with a star on each criterion's choice.</summary>
    public override string ToString() => SweepTable.Format(this);
}
