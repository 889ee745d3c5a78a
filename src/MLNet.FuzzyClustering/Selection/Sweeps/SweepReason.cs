using MLNet.FuzzyClustering.Messages;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Writes <see cref="ClusterSweepResult.Reason"/>, which explains in a sentence or two why a count was chosen.</summary>
internal sealed class SweepReason(Criteria criteria, ClusterCountCriterion criterion)
{
    private readonly int[] _ranking = [.. criteria.Ranking(criterion)];

    private int Best => _ranking[0];

    /// <summary>
    /// Returns the explanation, which names the next best count if there is one. The criterion must be able to choose a count.
    /// </summary>
    public string Format() => $"Chose {MessageFormat.Count(Best, "cluster")}" + (criterion, _ranking) switch
    {
        (_, [_]) => ", the only count that could be chosen.",
        (Consensus, _) when Best == 1 => ", because the data shows no clusters.",
        (Consensus, _) when Best == criteria.GaussianCount =>
            $": they are round Gaussians of one spread, and that model's BIC is lowest there. The next best count is {_ranking[1]}.",
        (Consensus, _) => $", which best balance separation, fit and a small count. The next best count is {_ranking[1]}, with "
            + $"{MessageFormat.Number(Math.Floor(100 * criteria.Value(criterion, _ranking[1])))}% of that score.",
        _ when criteria.HasPreferredSimpler(criterion) =>
            $", where {criterion} is {Value(Best)}. It is {Value(_ranking[1])} for {_ranking[1]}, but that difference could be chance.",
        (Bic or Aic, _) when _ranking.Where(count => criteria.Value(criterion, count) < criteria.Value(criterion, Best)).ToList() is
            [_, ..] lower => $", where {criterion} is {Value(Best)}. It is smaller for {MessageFormat.List(lower.Order())}, "
            + "but only through clusters with a singular covariance, whose likelihood means little.",
        _ => $", where {criterion} is {(Criteria.IsLargerBetter(criterion) ? "largest" : "smallest")}: {Value(Best)}, against "
            + $"{Value(_ranking[1])} for the next best count, {_ranking[1]}.",
    } + (criterion == Consensus && criteria.CoarseCount > 1
        ? $" {criteria.CoarseCount} clusters are further apart, but one of those has clusters of its own."
        : "");

    private string Value(int count) => MessageFormat.Number(criteria.Value(criterion, count), digits: 4);
}
