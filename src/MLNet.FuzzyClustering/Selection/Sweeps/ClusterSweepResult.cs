using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The result of <c>SweepClusterCount</c>: the best trial, the reason that it was chosen, and each criterion's value for every number of
/// clusters that was tried.
/// </summary>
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

    /// <summary>
    /// Every trial that ended, including failed ones, in ascending order of the number of clusters. Above 20 clusters, some numbers may
    /// have been skipped.
    /// </summary>
    public IReadOnlyList<ClusterTrial> Trials { get; }

    /// <summary>The criterion that chose <see cref="Best"/>.</summary>
    public ClusterCountCriterion Criterion { get; internal init; }

    /// <summary>An explanation, in a sentence or two, of why <see cref="Best"/> was chosen.</summary>
    public string Reason { get; }

    /// <summary>
    /// Warnings to read before trusting the choice. The list is empty if all went well. They are also written to <c>MLContext.Log</c>.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc cref="TrainingSummary.Diagnostics"/>
    public IReadOnlyList<ClusteringDiagnostic> Diagnostics { get; }

    /// <summary>
    /// The number of rows that the trials used, if <see cref="ClusterSweepOptions.SampleSize"/> left some out. Otherwise it is null.
    /// </summary>
    public int? SampledRows { get; internal init; }

    /// <summary>Whether the rows are no more clustered than one Gaussian blob or uniform noise would be.</summary>
    public bool ShowsNoClusters { get; internal init; }

    /// <summary>The number of clusters that each criterion would choose. A criterion that has no value for any count is left out.</summary>
    public IReadOnlyDictionary<ClusterCountCriterion, int> Choices => _criteria.Choices;

    /// <summary>Whether the best trial's clusters are round Gaussians of one spread, as far as the consensus can tell.</summary>
    internal bool HasRoundGaussians => _criteria.GaussianCount == Best.NumberOfClusters;

    /// <summary>Returns a criterion's value for each number of clusters that was tried, and NaN where it has none.</summary>
    /// <param name="criterion">Any criterion, not only the one that chose the best trial.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="criterion"/> is not a defined value.</exception>
    public IReadOnlyDictionary<int, double> GetValues(ClusterCountCriterion criterion)
    {
        OptionCheck.CheckEnum(criterion, nameof(criterion));
        return _criteria.Values(criterion);
    }

    /// <summary>Returns a plain text table of each criterion's value at each count, with a star on each criterion's choice.</summary>
    public override string ToString() => SweepTable.Format(this);
}
