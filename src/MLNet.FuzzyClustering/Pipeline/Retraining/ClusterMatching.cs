using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Retraining;

/// <summary>The relation of a new model's clusters to a previous model's.</summary>
/// <param name="Order">The new model's index of the cluster that gets each label.</param>
/// <param name="Changes">The value of <see cref="TrainingSummary.Changes"/>, in terms of those labels.</param>
/// <param name="Warning">The warning about numbers whose meaning has changed, or null if there are none.</param>
internal sealed record ClusterMatching(int[] Order, ClusterChange[] Changes, ClusteringDiagnostic? Warning)
{
    // A previous cluster that is not kept has merged if it still has this part of its former share of the rows, and otherwise is lost.
    private const double LeastRemainingPart = 0.25;

    private const string Advice = "Check whatever depends on the meaning of the cluster numbers.";

    /// <summary>Describes a fit that started from the previous model, so that each cluster continues the one with its own number.</summary>
    /// <param name="overlap">The rows that the clusters share.</param>
    /// <param name="isUpdate">Whether the rows are only an addition, so that a cluster may have few of them by chance.</param>
    public static ClusterMatching OfSameNumbers(ClusterOverlap overlap, bool isUpdate)
    {
        int[] all = [.. Enumerable.Range(0, overlap.Count)];
        int[] changed = [.. all.Where(c => isUpdate ? overlap.HasMovedFar(c, c) : !overlap.MayContinue(c, c)).Select(c => c + 1)];
        return new(all, Array.ConvertAll(all, c => Continued(overlap, ClusterChangeKind.Kept, c, c, c)), changed is [] ? null : new(
            DiagnosticCode.ClustersChanged,
            MessageText.Join(
                $"The same number now stands for other rows than in the previous model, for {Mention.Clusters(changed)}.", Advice)));
    }

    /// <summary>
    /// Matches clusters that were found by a new search to the previous ones, the pairs with the most rows in common first. A kept cluster
    /// gets its previous number if that is not above the new count, and the others get the numbers that are left.
    /// </summary>
    public static ClusterMatching Find(ClusterOverlap overlap, DriftBaseline? baseline)
    {
        var (previous, clusters) = (Enumerable.Range(0, overlap.PreviousCount), Enumerable.Range(0, overlap.Count));
        Dictionary<int, int> previousOf = [];
        var pairs = from was in previous
                    from now in clusters
                    where overlap.MayContinue(was, now)
                    orderby overlap.Affinity(was, now) descending
                    select (was, now);
        foreach (var (was, now) in pairs)
        {
            if (!previousOf.ContainsValue(was))
                previousOf.TryAdd(now, was);
        }

        var staying = previousOf.Where(pair => pair.Value < overlap.Count).ToDictionary(pair => pair.Value, pair => pair.Key);
        Queue<int> others = new(clusters.Except(staying.Values));
        int[] order = [.. clusters.Select(place => staying.TryGetValue(place, out int cluster) ? cluster : others.Dequeue())];

        ClusterChange Ended(int was)
        {
            double formerShare = baseline?.Measures[MeasureLayout.InCluster(was)].Mean ?? (1.0 / overlap.PreviousCount);
            int[] heirs = [.. clusters.Where(now => overlap.Share(was, now) > 0 && !overlap.IsElsewhere(was, now))];
            if (heirs.Sum(now => overlap.Share(was, now)) <= LeastRemainingPart * formerShare)
                return new(ClusterChangeKind.Lost, was + 1, label: null, double.NaN, double.NaN);
            int heir = heirs.MaxBy(now => overlap.Share(was, now));
            return Continued(overlap, ClusterChangeKind.Merged, was, heir, Array.IndexOf(order, heir));
        }

        ClusterChange[] changes =
        [
            .. order.Select((now, place) => previousOf.TryGetValue(now, out int was)
                ? Continued(overlap, ClusterChangeKind.Kept, was, now, place)
                : new(ClusterChangeKind.Born, previousLabel: null, place + 1, double.NaN, double.NaN)),
            .. previous.Except(previousOf.Values).Select(Ended),
        ];
        return new(order, changes, Warn(changes));
    }

    private static ClusterChange Continued(ClusterOverlap overlap, ClusterChangeKind kind, int previous, int cluster, int place) =>
        new(kind, previous + 1, place + 1, overlap.Movement(previous, cluster), overlap.KeptShare(previous, cluster));

    private static ClusteringDiagnostic? Warn(ClusterChange[] changes)
    {
        const int MostShown = 12;
        MessageText[] events =
            [.. changes.Where(change => change.Kind != ClusterChangeKind.Kept || change.Label != change.PreviousLabel).Select(Describe)];
        return events is [] ? null : new(DiagnosticCode.ClustersChanged, MessageText.Join(
            "The clusters are not those of the previous model: " + events.Take(MostShown).Aggregate((list, next) => list + "; " + next)
            + (events.Length > MostShown ? $"; and {events.Length - MostShown} more changes." : "."),
            Advice));
    }

    private static MessageText Describe(ClusterChange change)
    {
        MessageText previous = $"the previous cluster {change.PreviousLabel}";
        return change.Label is not { } label ? previous + " was lost" : change.Kind switch
        {
            ClusterChangeKind.Born => Mention.Clusters([label]) + " was born",
            ClusterChangeKind.Merged => previous + " merged into " + Mention.Clusters([label]),
            _ => previous + " is now " + Mention.Clusters([label]),
        };
    }
}
