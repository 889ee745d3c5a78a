using MLNet.FuzzyClustering.Messages;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// Builds the warnings about the count that a <see cref="Sweep"/> chose. There is one method for each check, which returns null if its
/// warning does not apply.
/// </summary>
/// <param name="trials">Every trial, in ascending order of count.</param>
/// <param name="criteria">The values of the criteria for those trials.</param>
/// <param name="criterion">The criterion that chose the best trial.</param>
/// <param name="range">The counts that were allowed.</param>
/// <param name="sample">The rows that the trials had.</param>
/// <param name="hasNoClusters">Whether the data is no more clustered than noise.</param>
/// <param name="wasCutShort">Whether the time limit ended the sweep.</param>
/// <param name="warnsOfOutliers">
/// Whether to warn of clusters of one or two rows. It is false if a fit of all the rows follows, which reports the outliers itself.
/// </param>
internal sealed class SweepWarnings(
    ClusterTrial[] trials, Criteria criteria, ClusterCountCriterion criterion, CountRange range, SweepSample sample,
    bool hasNoClusters, bool wasCutShort, bool warnsOfOutliers)
{
    // Variabilities that differ by less than this are tied. Their own sampling error is about a third of it.
    private const double StabilityTieMargin = 0.01;

    private readonly int[] _ranking = [.. criteria.Ranking(criterion)];

    private int Best => _ranking[0];

    /// <summary>Those warnings of the chosen fit which say that the data does not suit the model. The sweep repeats them.</summary>
    private IEnumerable<ClusteringDiagnostic> DataWarnings => (criteria[Best].ClusteringModel?.Summary.Diagnostics ?? []).Where(warning =>
        warning.Code is DiagnosticCode.FillValue or DiagnosticCode.OutlierCluster or DiagnosticCode.GroupWithoutCluster
            or DiagnosticCode.ClustersNotRound);

    /// <summary>
    /// Whether the count was chosen by a likelihood of censored values, which have only a limit, such as "at least 100". Checks that treat
    /// a censored value as exact are then ignored.
    /// </summary>
    private bool IsFromCensoredLikelihood =>
        criterion is Bic or Aic && criteria[Best].ClusteringModel is FuzzyEMModel { HasCensoredValues: true };

    /// <summary>Runs every check, and returns the warnings that apply, followed by the chosen fit's own warnings about the data.</summary>
    public IEnumerable<ClusteringDiagnostic> Find() => new[]
    {
        NoClusters(), FailedTrials(), TimeLimit(), DegenerateFits(), UnreliableLikelihood(), UnsuitableCriterion(), Outliers(),
        EndOfRange(), Overlap(), SkippedSample(), LoweredFuzzifiers(), Ties(),
    }.OfType<ClusteringDiagnostic>().Concat(DataWarnings);

    private static ClusteringDiagnostic Warning(DiagnosticCode code, MessageText finding, MessageText? advice = null) =>
        new(code, MessageText.Join(finding, advice));

    private static string CountsOf(IEnumerable<ClusterTrial> selected) =>
        MessageFormat.List(selected.Select(trial => trial.NumberOfClusters));

    private ClusteringDiagnostic? NoClusters() => !hasNoClusters ? null : Warning(
        DiagnosticCode.NoClusters,
        "The data shows no clusters: its rows fall into groups no better than those of one Gaussian blob, or of uniform noise, with the "
        + "same spread. Any partition of it is arbitrary.",
        "Check that the features are the right ones, and normalized.");

    /// <summary>The sample is drawn without knowing which rows the trainer can use, so it may be much smaller in effect.</summary>
    private ClusteringDiagnostic? SkippedSample() =>
        !sample.IsWhole && criteria[Best].ClusteringModel?.Summary.SkippedRows is { } skipped && 2 * skipped > sample.Count
            ? Warning(
                DiagnosticCode.SkippedRows,
                $"The trainer skipped most of the sample, so the count was chosen on only "
                + $"{MessageFormat.Count(sample.Count - skipped, "row")}.",
                "Filter out the rows that it cannot use before the sweep, or raise SampleSize.")
            : null;

    private ClusteringDiagnostic? FailedTrials() => trials.Where(trial => trial.Error is not null).ToList() is [var first, ..] failed
        ? Warning(
            DiagnosticCode.TrialsFailed,
            $"{MessageFormat.Count(failed.Count, "trial")} failed, for {CountsOf(failed)} clusters. "
            + $"For {first.NumberOfClusters}: {sample.Describe(first.Error!)}")
        : null;

    private ClusteringDiagnostic? TimeLimit() => !wasCutShort ? null : Warning(
        DiagnosticCode.TimeLimitReached,
        $"The time limit ended the sweep after {trials[^1].NumberOfClusters} clusters, with {MessageFormat.Count(trials.Length, "count")} "
        + $"tried, and its range goes to {range.Limit}.",
        "Raise TimeLimit to try them all.");

    private ClusteringDiagnostic? DegenerateFits() => criteria[Best].Defect is not { } defect ? null : Warning(
        DiagnosticCode.AllFitsDegenerate, $"Every fit has fewer clusters in effect than in name, and so has the chosen one. {defect}",
        "Lower the fuzzifier or the range.");

    private ClusteringDiagnostic? UnreliableLikelihood() =>
        criterion is Bic or Aic && criteria[Best].ClusteringModel is GaussianMixtureModel { GainFromCollapse: not null }
            ? Warning(
                DiagnosticCode.UnreliableLikelihood,
                $"The chosen fit has clusters with a singular covariance, which make {criterion} unreliable: see the model's own warnings. "
                + $"A feature with few distinct values often causes that.",
                "Leave it out, or raise Regularization.")
            : null;

    /// <summary>
    /// Warns if the consensus or the spherical BIC chose the count for a model that breaks their assumptions: one with a noise cluster,
    /// censored values or elongated clusters.
    /// </summary>
    private ClusteringDiagnostic? UnsuitableCriterion()
    {
        var model = criteria[Best].ClusteringModel;
        string? fault = criterion is not (Consensus or SphericalBic) || hasNoClusters ? null
            : model is { HasNoise: true } ? "counts each row in its nearest cluster, also those that the model takes for noise"
            : model is FuzzyEMModel { HasCensoredValues: true }
                ? "takes a value that has only a limit to lie on it, which can pass for a cluster"
            : model is EllipticalClusteringModel { IsElongated: true } ? "assumes round clusters, and the chosen fit has long ones"
            : null;
        return fault is null ? null : Warning(
            DiagnosticCode.UnsuitableCriterion, $"{criterion} {fault}, so the count may be wrong.",
            "Use the criterion Bic"
            + (model is IInformationCriteria ? "." : model!.HasNoise ? ", with BayesianPossibilisticCMeans." : ", with GaussianMixture."));
    }

    private ClusteringDiagnostic? Outliers() =>
        warnsOfOutliers && !DataWarnings.Any() && criteria[Best].OutlierClusters is > 0 and int outliers
            ? Warning(
                DiagnosticCode.OutlierCluster, $"One or two rows make up {MessageFormat.Count(outliers, "cluster")} of the {Best}.",
                "If they are errors, or codes for missing values, correct them: they also distort any normalization.")
            : null;

    /// <summary>
    /// Warns if a better count may lie outside the range: the best count is at one of its ends, or a cluster still looks like two at the
    /// largest count allowed.
    /// </summary>
    private ClusteringDiagnostic? EndOfRange()
    {
        const string Raise = "Raise MaximumNumberOfClusters.";
        if (hasNoClusters || range.First == range.Last)
            return null;
        string atEnd = $"The best count, {Best}, is at the end of the range, so a";
        if (!wasCutShort && Best == trials[^1].NumberOfClusters && Best < range.MostPossible)
            return Warning(DiagnosticCode.CountAtMaximum, $"{atEnd} larger one may be better.", Raise);
        if (Best == range.First && Best > 2)
            return Warning(DiagnosticCode.CountAtMinimum, $"{atEnd} smaller one may be better.", "Lower MinimumNumberOfClusters.");
        return criteria.SuggestsMoreClusters && !IsFromCensoredLikelihood && trials[^1].NumberOfClusters == range.Limit
            ? Warning(
                DiagnosticCode.CountAtMaximum,
                $"At the end of the range, {range.Limit}, a cluster is still plainly two, so there may be more.", Raise)
            : null;
    }

    /// <summary>
    /// Warns if the chosen clusters overlap heavily. Elliptical fits are not checked, because their clusters can overlap along the line
    /// between the means and still be separate.
    /// </summary>
    private ClusteringDiagnostic? Overlap() =>
        !hasNoClusters && Best > 1 && criteria[Best] is { Shape.HasHighOverlap: true, ClusteringModel: not EllipticalClusteringModel }
            ? Warning(
                DiagnosticCode.ClustersOverlap,
                $"The {Best} clusters run into each other: many rows are in clusters with no gap to a neighbor. They may be pieces of "
                + $"fewer clusters that are not round, or of a continuum, so the count is uncertain.",
                "Look at the fits for other counts too.")
            : null;

    private ClusteringDiagnostic? LoweredFuzzifiers() =>
        trials.OfType<CompletedClusterTrial>().Where(trial => criteria.HasLoweredFuzzifier(trial, criterion)).ToList() is [_, ..] lowered
            ? Warning(
                DiagnosticCode.FuzzifiersDiffer,
                $"The fits of {CountsOf(lowered)} clusters were passed over. They have a lower fuzzifier than the first, as a trainer's "
                + $"default has when centers coincide, and that biases {criterion}.",
                "Give all one fuzzifier.")
            : null;

    /// <summary>
    /// Warns if other counts are as good as the chosen one: exactly equal or, for the stability criteria, within
    /// <see cref="StabilityTieMargin"/>.
    /// </summary>
    private ClusteringDiagnostic? Ties()
    {
        bool isStability = criterion is FuzzyVariability or HardVariability;
        double best = criteria.Value(criterion, Best);
        int[] tied =
            [.. _ranking.Where(count => Math.Abs(criteria.Value(criterion, count) - best) <= (isStability ? StabilityTieMargin : 0))];
        if (tied.Length < 2)
            return null;
        string counts = $"The counts {MessageFormat.List(tied.Order())}";
        return isStability
            ? Warning(
                DiagnosticCode.TiedCounts,
                $"{counts} are about equally stable: their variabilities differ by less than {MessageFormat.Number(StabilityTieMargin)}.")
            : Warning(
                DiagnosticCode.TiedCounts, $"{counts} have the same {criterion}, and the smallest was taken.", "Use another criterion.");
    }
}
