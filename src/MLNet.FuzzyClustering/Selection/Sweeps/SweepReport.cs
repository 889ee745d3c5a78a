using MLNet.FuzzyClustering.Messages;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Words why a count won, and what casts doubt on it.</summary>
internal sealed class SweepReport(
    ClusterTrial[] trials, Criteria criteria, ClusterCountCriterion criterion, CountRange range,
    bool hasNoClusters, bool wasCutShort, bool warnsOfOutliers)
{
    // A variability's own sampling error is about a third of this.
    private const double StabilityTie = 0.01;

    private readonly int[] _ranking = [.. criteria.Ranking(criterion)];

    public string Reason => $"Chose {MessageFormat.Count(Best, "cluster")}" + (criterion, _ranking) switch
    {
        (_, [_]) => ", the only count that could be chosen.",
        (Consensus, _) when Best == 1 => ", because the data shows no clusters.",
        (Consensus, _) when Best == criteria.GaussianCount =>
            $": they are round Gaussians of one spread, and that model's BIC is lowest there. The next best count is {_ranking[1]}.",
        (Consensus, _) => $", which best balance separation, fit and a small count. The next best count is {_ranking[1]}, with "
            + $"{MessageFormat.Number(Math.Floor(100 * criteria.Value(criterion, _ranking[1])))}% of that score.",
        (Bic or Aic, _) when _ranking.Where(count => criteria.Value(criterion, count) < criteria.Value(criterion, Best)).ToList() is
            [_, ..] lower => $", where {criterion} is {Value(Best)}. It is smaller for {List(lower.Order())}, but only through "
            + "clusters with a singular covariance, whose likelihood means little.",
        _ => $", where {criterion} is {(Criteria.IsLargerBetter(criterion) ? "largest" : "smallest")}: {Value(Best)}, against "
            + $"{Value(_ranking[1])} for the next best count, {_ranking[1]}.",
    } + (criterion == Consensus && criteria.CoarseCount > 1
        ? $" {criteria.CoarseCount} clusters are further apart, but one of those has clusters of its own."
        : "");

    private int Best => _ranking[0];

    private IReadOnlyList<string> DataWarnings => criteria[Best].ClusteringModel?.Summary.DataWarnings ?? [];

    /// <summary>Whether the count came from a likelihood of censored rows. Criteria that take them for points cast no doubt.</summary>
    private bool DistrustsPoints => criterion is Bic or Aic && criteria[Best].ClusteringModel is FuzzyEMModel { HasLimits: true };

    public IEnumerable<string> Warnings() => new[]
    {
        NoClusters(), Failures(), TimeLimit(), Defect(), Collapse(), WrongCriterion(), Outliers(), EndOfRange(),
        Overlap(), LoweredFuzzifiers(), Ties(),
    }.OfType<string>().Concat(DataWarnings);

    private static string List(IEnumerable<int> counts) => MessageFormat.List([.. counts.Select(count => MessageFormat.Number(count))]);

    private string Value(int count) => MessageFormat.Number(criteria.Value(criterion, count), digits: 4);

    private string? NoClusters() => hasNoClusters
        ? "The data shows no clusters: its rows fall into groups no better than those of one Gaussian blob, or of uniform noise, "
            + "with the same spread. Any partition of it is arbitrary. Check that the features are the right ones, and normalized."
        : null;

    private string? Failures() => trials.Where(trial => trial.Error is not null).ToList() is [var first, ..] failed
        ? $"{MessageFormat.Count(failed.Count, "trial")} failed, for {List(failed.Select(trial => trial.NumberOfClusters))} clusters. "
            + $"For {first.NumberOfClusters}: {first.Error!.Message}"
        : null;

    private string? TimeLimit() => wasCutShort
        ? $"The time limit ended the sweep after {trials[^1].NumberOfClusters} clusters, with {MessageFormat.Count(trials.Length, "count")} tried, "
            + $"and its range goes to {range.Limit}. Raise TimeLimit to try them all."
        : null;

    private string? Defect() => criteria[Best].Defect is { } defect
        ? $"Every fit has fewer clusters in effect than in name, and so has the chosen one. {defect} Lower the fuzzifier or the range."
        : null;

    private string? Collapse() =>
        criterion is Bic or Aic && criteria[Best].ClusteringModel is GaussianMixtureModel { GainFromCollapse: not null }
        ? $"The chosen fit has clusters with a singular covariance, which make {criterion} unreliable: see the model's own warnings. A "
            + "feature with few distinct values often causes that. Leave it out, or raise Regularization."
        : null;

    private string? WrongCriterion()
    {
        var model = criteria[Best].ClusteringModel;
        string? fault = criterion is not (Consensus or SphericalBic) || hasNoClusters ? null
            : model is { HasNoise: true } ? "counts each row in its nearest cluster, also those that the model takes for noise"
            : model is FuzzyEMModel { HasLimits: true } ? "takes a value that has only a limit to lie on it, which can pass for a cluster"
            : model is EllipticalClusteringModel { IsElongated: true } ? "assumes round clusters, and the chosen fit has long ones"
            : null;
        return fault is null ? null : $"{criterion} {fault}, so the count may be wrong. Use the criterion Bic" + (
            model is IInformationCriteria ? "." : model!.HasNoise ? ", with BayesianPossibilisticCMeans." : ", with GaussianMixture.");
    }

    private string? Outliers() => warnsOfOutliers && DataWarnings is [] && criteria[Best].OutlierClusters is > 0 and int outliers
        ? $"One or two rows make up {MessageFormat.Count(outliers, "cluster")} of the {Best}. If they are errors, or codes for missing values, "
            + "correct them: they also distort any normalization."
        : null;

    private string? EndOfRange()
    {
        if (hasNoClusters || range.First == range.Last)
            return null;
        if (!wasCutShort && Best == trials[^1].NumberOfClusters && Best < range.MostPossible)
            return $"The best count, {Best}, is at the end of the range, so a larger one may be better. Raise MaximumNumberOfClusters.";
        if (Best == range.First && Best > 2)
            return $"The best count, {Best}, is at the end of the range, so a smaller one may be better. Lower MinimumNumberOfClusters.";
        return criteria.WantsMore && !DistrustsPoints && trials[^1].NumberOfClusters == range.Limit
            ? $"At the end of the range, {range.Limit}, a cluster is still plainly two, so there may be more. "
                + "Raise MaximumNumberOfClusters."
            : null;
    }

    /// <summary>Elliptical clusters can overlap along the line between their means, and still be well apart.</summary>
    private string? Overlap() =>
        !hasNoClusters && Best > 1 && criteria[Best] is { Shape.RunsTogether: true, ClusteringModel: not EllipticalClusteringModel }
            ? $"The {Best} clusters run into each other: many rows are in clusters with no gap to a neighbor. They may "
                + "be pieces of fewer clusters that are not round, or of a continuum, so the count is uncertain. "
                + "Look at the fits for other counts too."
            : null;

    private string? LoweredFuzzifiers() =>
        trials.OfType<CompletedClusterTrial>().Where(trial => criteria.HasLoweredFuzzifier(trial, criterion)).ToList() is [_, ..] lowered
            ? $"The fits of {List(lowered.Select(trial => trial.NumberOfClusters))} clusters were passed over. They have a lower fuzzifier "
                + $"than the first, as a trainer's default has when centers coincide, and that biases {criterion}. Give all one fuzzifier."
            : null;

    private string? Ties()
    {
        bool isStability = criterion is FuzzyVariability or HardVariability;
        double best = criteria.Value(criterion, Best);
        int[] tied = [.. _ranking.Where(count => Math.Abs(criteria.Value(criterion, count) - best) <= (isStability ? StabilityTie : 0))];
        return tied.Length < 2 ? null : $"The counts {List(tied.Order())} " + (isStability
            ? $"are about equally stable: their variabilities differ by less than {MessageFormat.Number(StabilityTie)}."
            : $"have the same {criterion}, and the smallest was taken. Use another criterion.");
    }
}
