namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>Finds the hard partition of the landmarks, with or without a given number of clusters.</summary>
internal sealed class GraphSearch
{
    private const int UsualNeighbors = 14, FewestNeighbors = 3, LandmarksPerNeighbor = 4;

    // Without a count, the graph is first cut into √N pieces, of at least this many landmarks on average.
    private const int LandmarksPerPiece = 15;

    // Another graph's partition replaces that of the usual graph only if it lacks this much less evidence.
    private const double LeastGain = 1;

    // A cluster of remote landmarks counts as lacking this much evidence, which is about half of what an arbitrary cut costs.
    private const double ShortfallOfRemoteCluster = 2;

    private readonly FuzzyGraphClusteringTrainer.Options _options;
    private readonly Random _random;
    private readonly WeightedGraph _graph;
    private readonly ValleyTest _valleys;

    // The numbers of neighbors to try if the usual one leaves clusters with no valley between them.
    private readonly int[] _otherNeighbors;

    public GraphSearch(Landmarks landmarks, FuzzyGraphClusteringTrainer.Options options, Random random)
    {
        (_options, _random) = (options, random);
        int usual = Math.Clamp(landmarks.Count / LandmarksPerNeighbor, FewestNeighbors, UsualNeighbors);
        Neighbors = Math.Min(options.NumberOfNeighbors ?? usual, landmarks.Count);
        int half = (Neighbors + 1) / 2;
        _otherNeighbors = options.NumberOfNeighbors is null ? [half, 2 * Neighbors] : [];
        Neighborhoods = new(
            landmarks.Points, options.Distance == DistanceMetric.Manhattan, fewest: half, most: 2 * Neighbors,
            new() { MaxDegreeOfParallelism = options.NumberOfThreads ?? Environment.ProcessorCount, CancellationToken = Cancellation });
        Weights = new(landmarks, Neighborhoods, Neighbors);
        _graph = NeighborGraph.Build(Neighborhoods, Weights.WithoutRemote, Neighbors);
        _valleys = new(_graph, Neighborhoods, Weights, Neighbors);
    }

    /// <summary>The usual number of neighbors, on which reaches, valleys and the scoring of new rows are based.</summary>
    public int Neighbors { get; }

    public Neighborhoods Neighborhoods { get; }

    public LandmarkWeights Weights { get; }

    /// <summary>The number of runs that have been reported.</summary>
    public int Runs { get; private set; }

    private CancellationToken Cancellation => _options.CancellationToken;

    /// <summary>
    /// Cuts the graph into the given number of clusters. If that leaves some without a valley, it also tries a finer and a coarser graph,
    /// and one in which remote landmarks count, and keeps the partition that lacks the least evidence.
    /// </summary>
    public GraphPartition Partition(int clusters)
    {
        var cut = new NormalizedCut(prefersLargeClusters: true, _random, Cancellation);
        var others = _otherNeighbors.Select(neighbors => (neighbors, Weights.WithoutRemote))
            .Concat(Weights.IsRemote.Contains(true) ? [(Neighbors, Weights.All)] : []);
        GraphPartition Judge((int Neighbors, double[] Masses) graph)
        {
            int[] labels = FindBestCut(cut, NeighborGraph.Build(Neighborhoods, graph.Masses, graph.Neighbors), clusters);
            return new(graph.Neighbors, graph.Masses, labels, FindShortfalls(labels));
        }

        var best = Judge((Neighbors, Weights.WithoutRemote));
        double toBeat = best.Shortfalls.Sum() - LeastGain;
        foreach (var candidate in others.TakeWhile(_ => toBeat > 0).Select(Judge))
        {
            if (candidate.Shortfalls.Sum() < toBeat)
                (best, toBeat) = (candidate, candidate.Shortfalls.Sum());
        }

        return best;
    }

    /// <summary>
    /// Cuts the graph into many pieces, and merges neighbors that no valley separates until there are none. The most strongly attached
    /// merge first, so that the doubtful borders are tested between whole clusters, where the test has most power.
    /// </summary>
    public GraphPartition FindClusters()
    {
        var cut = new NormalizedCut(prefersLargeClusters: false, _random, Cancellation);
        int pieces = Math.Max(Math.Min(_graph.Count / LandmarksPerPiece, (int)Math.Sqrt(_graph.Count)), Math.Min(_graph.Count, 2));
        int[] labels = FindBestCut(cut, _graph, pieces);
        var (groups, members) = (_graph.Contract(labels), ListMembers(labels));

        // Two groups are known by their first landmarks and their sizes, which tell whether they have changed since they were tested.
        HashSet<(int, int, int, int)> separated = [];
        bool HasValley(List<int> first, List<int> second)
        {
            Cancellation.ThrowIfCancellationRequested();
            var key = (first[0], first.Count, second[0], second.Count);
            return separated.Contains(key) || (_valleys.Measure(labels, first, second) >= _valleys.Threshold && separated.Add(key));
        }

        while (ListBorders(groups).OrderByDescending(border => groups.Attachment(border.From, border.Edge))
            .Where(border => !HasValley(members[border.From], members[border.Edge.To])).Take(1).ToList() is [var (kept, edge)])
        {
            int[] merged = WeightedGraph.Renumber([.. Enumerable.Range(0, groups.Count).Select(group => group == edge.To ? kept : group)]);
            labels = Array.ConvertAll(labels, label => merged[label]);
            (groups, members) = (groups.Contract(merged), ListMembers(labels));
        }

        // Moving whole groups could undo the tests: a patch of background noise is cheaper to cut off than a cluster is.
        return new(Neighbors, _graph.Masses, cut.SmoothBorders(_graph, labels), new double[groups.Count]);
    }

    private static List<int>[] ListMembers(int[] labels) => [.. Enumerable.Range(0, labels.Length).GroupBy(node => labels[node])
        .OrderBy(members => members.Key).Select(members => members.ToList())];

    private static IEnumerable<(int From, Edge Edge)> ListBorders(WeightedGraph groups) =>
        from first in Enumerable.Range(0, groups.Count)
        from edge in groups[first].ToArray()
        where first < edge.To
        select (first, edge);

    /// <summary>Makes the restarts, each of which is reported as a run of one iteration, and returns the labels of the least cut.</summary>
    private int[] FindBestCut(NormalizedCut cut, WeightedGraph graph, int clusters) => Enumerable.Range(0, _options.NumberOfRestarts)
        .Select(_ =>
        {
            int[] labels = cut.Partition(graph, clusters);
            double value = cut.Evaluate(graph, labels);
            Cancellation.ThrowIfCancellationRequested();
            Runs++;
            _options.Progress?.Report(new(TrainingStage.Searching, clusters, Runs, iteration: 1, value));
            return (Labels: labels, Value: value);
        })
        .MinBy(run => run.Value).Labels;

    /// <summary>Returns the evidence that each cluster's weakest border lacks for a valley.</summary>
    private double[] FindShortfalls(int[] labels)
    {
        var members = ListMembers(labels);
        bool[] isRemote = Array.ConvertAll(members, cluster => cluster.TrueForAll(landmark => Weights.IsRemote[landmark]));
        double[] shortfalls = Array.ConvertAll(isRemote, remote => remote ? ShortfallOfRemoteCluster : 0);
        foreach (var (first, (second, _, _)) in ListBorders(_graph.Contract(labels)))
        {
            Cancellation.ThrowIfCancellationRequested();
            if (isRemote[first] || isRemote[second])
                continue;
            double shortfall = _valleys.Threshold - _valleys.Measure(labels, members[first], members[second]);
            (shortfalls[first], shortfalls[second]) = (Math.Max(shortfalls[first], shortfall), Math.Max(shortfalls[second], shortfall));
        }

        return shortfalls;
    }
}

/// <summary>A hard partition of the landmarks.</summary>
/// <param name="Neighbors">The number of neighbors in the graph that was cut.</param>
/// <param name="Masses">The weights of the landmarks in that graph.</param>
/// <param name="Labels">The cluster of each landmark, from 0.</param>
/// <param name="Shortfalls">For each cluster, the evidence that its weakest border lacks for a valley, or 0 if it lacks none.</param>
internal sealed record GraphPartition(int Neighbors, double[] Masses, int[] Labels, double[] Shortfalls)
{
    public int Clusters => Shortfalls.Length;
}
