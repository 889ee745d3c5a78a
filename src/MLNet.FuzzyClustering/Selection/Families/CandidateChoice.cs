using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>Chooses among the candidates of <see cref="AutoClusteringTrainer"/>, and says why.</summary>
internal static class CandidateChoice
{
    /// <summary>A more complex candidate has to score this much more, in nats. Halving 15% of the rows gains about that.</summary>
    public const double Margin = 0.1;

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
            return "Chose 1 cluster, because the data shows no clusters of any shape.";
        string chose = $"Chose {Describe(best)}{(best.NumberOfClusters == 1 ? "" : $", {DescribeSeparation(best)}")}.";
        static string Score(ClusteringCandidate candidate) => MessageFormat.Number(Math.Round(candidate.Score, 2) + 0);
        bool hasFlexibleRival =
            candidates.Any(other => other.Description is { Family: > ClusterFamilies.NoiseAware and var family } && family > best.Family);
        return best.Family == simplest.Family
            ? chose + (hasFlexibleRival && best.NumberOfClusters > 1 ? " No more flexible model was clearly better." : "")
            : simplest.NumberOfClusters == 1 ? $"{chose} A simpler model found no division."
            : $"{chose} That scores {Score(best)}, against {Score(simplest)} for {Describe(simplest)}.";
    }

    private static Candidate Better(Candidate simpler, Candidate other) =>
        other.Description.NumberOfSeparatedGroups > 1 && other.Description.Score > simpler.Description.Score + Margin ? other : simpler;

    private static string Describe(ClusteringCandidate candidate) => candidate.Family switch
    {
        ClusterFamilies.Round => MessageFormat.Count(candidate.NumberOfClusters, "round cluster"),
        ClusterFamilies.NoiseAware => $"{MessageFormat.Count(candidate.NumberOfClusters, "round cluster")} and a noise cluster",
        ClusterFamilies.Elliptical => MessageFormat.Count(candidate.NumberOfClusters, "elliptical cluster"),
        _ => $"{MessageFormat.Count(candidate.NumberOfClusters, "cluster")} of any shape",
    };

    private static string DescribeSeparation(ClusteringCandidate candidate) =>
        candidate.NumberOfSeparatedGroups == candidate.NumberOfClusters ? "which valleys in the density separate"
        : candidate.NumberOfSeparatedGroups == 1 ? "which no valley in the density separates"
        : $"which valleys in the density separate into only {candidate.NumberOfSeparatedGroups} groups";
}
