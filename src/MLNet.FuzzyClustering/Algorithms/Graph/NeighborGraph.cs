namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>
/// Builds the graph that ties each landmark to its nearest neighbors. An edge's length is measured against the reaches of its two ends, so
/// that sparse and dense clusters hold together alike, and the edge is stronger where the rows are dense, so that cuts follow the valleys.
/// </summary>
internal static class NeighborGraph
{
    // With q the squared length over the product of the reaches, the kernel is exp(−Sharpness q) + Tail / (1 + q). The tail keeps wide gaps
    // comparable with each other.
    private const double Sharpness = 2, Tail = 0.002;

    // An edge counts this much if only one of its ends has the other as a neighbor.
    private const double OneSidedShare = 0.3;

    // Each end multiplies the weight by the median reach over its own, to this power. The ratio is capped, so that a clump of nearly equal
    // rows does not outweigh all the others.
    private const double DensityPower = 0.75, LargestReachRatio = 20;

    private const double LeastWeight = 1e-250;

    public static WeightedGraph Build(Neighborhoods neighborhoods, double[] weights, int neighbors)
    {
        double[] reaches = neighborhoods.GetReaches(neighbors);
        double median = reaches.Order().ElementAt(reaches.Length / 2);
        double[] strengths =
            [.. weights.Zip(reaches, (weight, reach) => weight * Math.Pow(Math.Min(median / reach, LargestReachRatio), DensityPower))];
        double Weigh(int from, int to, double length, double share)
        {
            double relative = length / reaches[from] * (length / reaches[to]);
            double kernel = Math.Exp(-Sharpness * relative) + (Tail / (1 + relative));
            return Math.Max(share * strengths[from] * strengths[to] * kernel, LeastWeight);
        }

        List<(int From, Edge Edge)> edges = [];
        foreach (var (from, nearest) in neighborhoods.Neighbors.Index())
        {
            foreach (var (to, length) in nearest.Zip(neighborhoods.Distances[from]).Take(neighbors))
            {
                bool isMutual = neighborhoods.IsNeighbor(to, from, neighbors);
                if (!isMutual || from < to)
                    edges.Add((from, new(to, Weigh(from, to, length, isMutual ? 1 : OneSidedShare), length)));
            }
        }

        edges.AddRange(
            from link in neighborhoods.Links
            where !neighborhoods.IsNeighbor(link.From, link.To, neighbors) && !neighborhoods.IsNeighbor(link.To, link.From, neighbors)
            select (link.From, new Edge(link.To, Weigh(link.From, link.To, link.Length, share: 1), link.Length)));
        return new(edges, weights, [.. weights.Select((_, node) => Weigh(node, node, length: 0, share: 1))]);
    }
}
