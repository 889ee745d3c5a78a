using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>Chooses among the candidates of <see cref="AutoClusteringTrainer"/>, and says why.</summary>
internal static class CandidateChoice
{
    /// <summary>A more complex candidate has to score this much more, in nats. Halving 15% of the rows gains about that.</summary>
    public const double Margin = 0.1;

    // At the same count, a candidate cannot gain by dividing further, and a smaller lead shows that its borders are better placed.
    private const double MarginAtSameCount = 0.05;

    /// <summary>
    /// Takes the best count of each family, and then the best family. In both steps a later, more complex candidate needs a clearly higher
    /// score. It also has to separate something, because one arbitrary division is no better than another.
    /// </summary>
    /// <param name="candidates">One or more, in the order of their families and then of their counts.</param>
    public static Candidate Choose(IEnumerable<Candidate> candidates) =>
        candidates.GroupBy(candidate => candidate.Description.Family).Select(family => family.Aggregate(Better)).Aggregate(Better);

    public static string Explain(Candidate chosen, Candidate[] candidates, bool showsNoClusters)
    {
        var (best, simplest) = (chosen.Description, candidates[0].Description);
        if (showsNoClusters && best.NumberOfClusters == 1)
        {
            bool hasGraph = candidates.Any(other => other.Description.Family == ClusterFamilies.Graph);
            return $"Chose 1 cluster, because the data shows no clusters of {(hasGraph ? "any shape" : "the kinds that were tried")}.";
        }

        string chose = $"Chose {Describe(best)}{(best.NumberOfClusters == 1 ? "" : $", {DescribeSeparation(chosen.Verdict)}")}.";
        bool hasFlexibleRival =
            candidates.Any(other => other.Description is { Family: > ClusterFamilies.NoiseAware and var family } && family > best.Family);
        return best.Family == simplest.Family
            ? chose + (hasFlexibleRival && best.NumberOfClusters > 1 ? " No more flexible model was clearly better." : "")
            : simplest.NumberOfClusters == 1 ? $"{chose} A simpler model found no division."
            : $"{chose} That scores {best.ShownScore}, against {simplest.ShownScore} for {Describe(simplest)}.";
    }

    private static Candidate Better(Candidate simpler, Candidate other)
    {
        var (held, rival) = (simpler.Description, other.Description);
        double margin = held.NumberOfClusters == rival.NumberOfClusters ? MarginAtSameCount : Margin;
        return rival.NumberOfSeparatedGroups > 1 && rival.Score > held.Score + margin ? other : simpler;
    }

    private static string Describe(ClusteringCandidate candidate) => candidate.Family switch
    {
        ClusterFamilies.Round => MessageFormat.Count(candidate.NumberOfClusters, "round cluster"),
        ClusterFamilies.NoiseAware => $"{MessageFormat.Count(candidate.NumberOfClusters, "round cluster")} and a noise cluster",
        ClusterFamilies.Elliptical => MessageFormat.Count(candidate.NumberOfClusters, "elliptical cluster"),
        _ => $"{MessageFormat.Count(candidate.NumberOfClusters, "cluster")} of any shape",
    };

    private static string DescribeSeparation(Verdict verdict) => verdict.Description.NumberOfSeparatedGroups switch
    {
        1 => "with no valley in the density between them",
        var groups when groups < verdict.Description.NumberOfClusters => $"which form only {groups} separated groups",
        _ when verdict.RestsOnFit => "which fit the data as distinct Gaussians",
        _ => "with valleys in the density between them",
    };
}
