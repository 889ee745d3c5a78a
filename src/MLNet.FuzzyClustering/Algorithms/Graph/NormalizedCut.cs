using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>
/// Searches for the partition of a connected graph with the least normalized cut, which is the sum over the clusters of the weight of the
/// edges that leave a cluster over that of all its edges. It needs no eigenvectors: it merges nodes into ever larger groups, and improves
/// a partition by moving first such groups and then single nodes.
/// </summary>
/// <param name="prefersLargeClusters">
/// Whether each cluster's term is also divided by the root of its mass. Without that, a small tight clump easily takes a cluster.
/// </param>
/// <param name="random">Varies the merges, so that restarts differ.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class NormalizedCut(bool prefersLargeClusters, Random random, CancellationToken cancellation)
{
    // Up to this many groups for each cluster, and a few more, the groups merge one pair at a time, and are improved whenever they halve.
    private const int CarefulGroupsPerCluster = 4, FewGroups = 40;

    // The merit of a merge is multiplied by a random number between 1 and 1 plus this.
    private const double Jitter = 0.3;

    // Coarsening ends when a round leaves more than this share of the nodes.
    private const double LargestRemainingShare = 0.95;

    private const int MostSweeps = 20;

    // A change of less than this share may be rounding.
    private const double Tolerance = 1e-9;

    /// <summary>Returns the value of a partition, which is lower for a better one.</summary>
    public double Evaluate(WeightedGraph graph, int[] labels)
    {
        var clusters = graph.Contract(labels);
        return Enumerable.Range(0, clusters.Count).Sum(cluster => Cost(Part.Of(clusters, cluster)));
    }

    /// <summary>Returns the labels, from 0, of a partition into at most as many clusters as there are nodes.</summary>
    public int[] Partition(WeightedGraph graph, int clusters)
    {
        int[] labels = [.. Enumerable.Range(0, graph.Count)];
        var groups = graph;
        for (int nextImprovement = CarefulGroupsPerCluster * clusters; groups.Count > clusters;)
        {
            int merges = groups.Count > (CarefulGroupsPerCluster * clusters) + FewGroups ? groups.Count / 4 : 1;
            int[] merged = Merge(groups, merges, within: null);
            (labels, groups) = (Array.ConvertAll(labels, label => merged[label]), groups.Contract(merged));
            if (groups.Count <= nextImprovement || groups.Count == clusters)
            {
                labels = Improve(graph, labels);
                (groups, nextImprovement) = (graph.Contract(labels), groups.Count / 2);
            }
        }

        return labels;
    }

    /// <summary>Improves a partition by moving single nodes only, so that every cluster stays where it is.</summary>
    public int[] SmoothBorders(WeightedGraph graph, int[] labels)
    {
        int[] improved = [.. labels];
        for (int sweep = 0; sweep < MostSweeps && MoveNodes(graph, improved); sweep++)
            cancellation.ThrowIfCancellationRequested();
        return improved;
    }

    /// <summary>Returns a partition with as many clusters and no higher value. It improves a coarser copy of the graph first.</summary>
    private int[] Improve(WeightedGraph graph, int[] labels)
    {
        if (graph.Count > 2 * (labels.Max() + 1) && Merge(graph, graph.Count / 2, within: labels) is var groups
            && groups.Max() + 1 < LargestRemainingShare * graph.Count)
        {
            int[] groupLabels = new int[groups.Max() + 1];
            foreach (var (node, group) in groups.Index())
                groupLabels[group] = labels[node];
            groupLabels = Improve(graph.Contract(groups), groupLabels);
            labels = Array.ConvertAll(groups, group => groupLabels[group]);
        }

        return SmoothBorders(graph, labels);
    }

    private double Cost(Part part) => part.Cut / part.Volume / (prefersLargeClusters ? Math.Sqrt(part.Mass) : 1);

    /// <summary>
    /// Merges up to the given number of nodes into their best neighbors, in groups of at most three, and returns each node's group. Many
    /// merges go by the strength of the attachment, and a single one by the fall in the cut.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="merges">The most merges.</param>
    /// <param name="within">Labels that two nodes must share in order to merge, or null.</param>
    private int[] Merge(WeightedGraph graph, int merges, int[]? within)
    {
        cancellation.ThrowIfCancellationRequested();
        List<(int Node, int Partner, double Merit)> offers = [];
        for (int node = 0; node < graph.Count; node++)
        {
            var (own, partner, best) = (Part.Of(graph, node), -1, double.NegativeInfinity);
            foreach (var edge in graph[node])
            {
                if (within?[node] != within?[edge.To])
                    continue;
                var other = Part.Of(graph, edge.To);
                double merit = merges > 1 ? graph.Attachment(node, edge) : Cost(own) + Cost(other) - Cost(own.With(other, edge.Weight));
                merit *= 1 + (Jitter * random.NextDouble());
                if (partner < 0 || merit > best)
                    (partner, best) = (edge.To, merit);
            }

            if (partner >= 0)
                offers.Add((node, partner, best));
        }

        int[] groups = [.. Enumerable.Range(0, graph.Count)], sizes = [.. Enumerable.Repeat(1, graph.Count)];
        foreach (var (node, partner, _) in offers.OrderByDescending(offer => offer.Merit).Take(2 * merges))
        {
            if (sizes[groups[node]] > 1 || sizes[groups[partner]] > 2)
                continue;
            sizes[groups[node] = groups[partner]]++;
            if (--merges == 0)
                break;
        }

        return WeightedGraph.Renumber(groups);
    }

    /// <summary>Moves each node in turn to the neighboring cluster that lowers the cut most, and returns whether any has moved.</summary>
    private bool MoveNodes(WeightedGraph graph, int[] labels)
    {
        var parts = new Part[labels.Max() + 1];
        for (int node = 0; node < graph.Count; node++)
        {
            double cut = 0;
            foreach (var edge in graph[node])
                cut += labels[edge.To] == labels[node] ? 0 : edge.Weight;
            parts[labels[node]] = parts[labels[node]].With(Part.Of(graph, node) with { Cut = cut }, shared: 0);
        }

        bool hasMoved = false;
        Dictionary<int, double> ties = [];
        for (int node = 0; node < graph.Count; node++)
        {
            var (from, moving, tieToOwn) = (labels[node], Part.Of(graph, node), 0.0);
            ties.Clear();
            foreach (var edge in graph[node])
            {
                if (labels[edge.To] == from)
                    tieToOwn += edge.Weight;
                else
                    CollectionsMarshal.GetValueRefOrAddDefault(ties, labels[edge.To], out _) += edge.Weight;
            }

            // No move may empty a cluster, or leave so little of it that the difference is rounding.
            var rest = parts[from].Without(moving, tieToOwn);
            if (ties.Count == 0 || rest.Volume <= Tolerance * parts[from].Volume || rest.Mass <= Tolerance * parts[from].Mass)
                continue;

            var (target, bestGain) = (-1, 0.0);
            foreach (var (to, tie) in ties)
            {
                double gain = ((1 - Tolerance) * (Cost(parts[from]) + Cost(parts[to]))) - Cost(rest) - Cost(parts[to].With(moving, tie));
                if (gain > bestGain)
                    (target, bestGain) = (to, gain);
            }

            if (target >= 0)
                (parts[from], parts[target], labels[node], hasMoved) = (rest, parts[target].With(moving, ties[target]), target, true);
        }

        return hasMoved;
    }

    /// <summary>A set of nodes: the weight of the edges that leave it, that of all its edges, and that of its rows.</summary>
    private readonly record struct Part(double Cut, double Volume, double Mass)
    {
        public static Part Of(WeightedGraph graph, int node) => new(graph.Degrees[node], graph.Volume(node), graph.Masses[node]);

        /// <summary>Adds another set. The edges between the two have the weight <paramref name="shared"/>.</summary>
        public Part With(Part other, double shared) =>
            new(Math.Max(Cut + other.Cut - (2 * shared), 0), Volume + other.Volume, Mass + other.Mass);

        /// <summary>Removes a subset. The edges between it and the rest have the weight <paramref name="shared"/>.</summary>
        public Part Without(Part subset, double shared) =>
            new(Math.Max(Cut - subset.Cut + (2 * shared), 0), Volume - subset.Volume, Mass - subset.Mass);
    }
}
