namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>
/// Measures the evidence for a valley between two neighboring clusters. It places their landmarks on a line, by the distance along the
/// graph from their common border, and compares the weight in a window around the border with that in windows of the same width on either
/// side. So it finds a gap, a dip in the density and a narrow neck alike, whatever the clusters' shapes and the number of features.
/// </summary>
internal sealed class ValleyTest
{
    // A cut that was optimized runs through chance gaps, and so every border seems to have a narrow valley. A window around the border is
    // therefore compared with windows that are narrower by this many steps. A landmark's step is how much further its next few neighbors
    // are than its nearest few, and the median is taken over some landmarks on each side of the border.
    private const double ChanceSteps = 2.5;
    private const int NeighborsPerStep = 5, BorderLandmarks = 10;

    // The windows grow by this factor in their number of landmarks, until they hold half of the smaller cluster.
    private const double Growth = 1.5;

    // A peak has to begin within this many window widths of the valley. Among more windows, one would be high by chance.
    private const double FarthestPeak = 0.75;

    // The threshold is about the largest of as many standard normal values as there are groups of this many landmarks.
    private const double LandmarksPerChance = 5, FewestLandmarks = 50;

    private readonly WeightedGraph _graph;
    private readonly LandmarkWeights _weights;
    private readonly double[] _nearest, _steps, _depths;

    public ValleyTest(WeightedGraph graph, Neighborhoods neighborhoods, LandmarkWeights weights, int neighbors)
    {
        (_graph, _weights, _nearest, _depths) = (graph, weights, neighborhoods.GetReaches(neighbors: 1), new double[graph.Count]);

        // In a very small graph, the further neighbors would lie in another cluster.
        int few = Math.Clamp(neighbors / 2, 1, NeighborsPerStep);
        _steps = [.. neighborhoods.GetReaches(2 * few).Zip(neighborhoods.GetReaches(few), (far, near) => 2 * (far - near))];
        Threshold = Math.Sqrt(2 * Math.Log(Math.Max(graph.Count, FewestLandmarks) / LandmarksPerChance));
    }

    /// <summary>The evidence from which a valley is taken to be real.</summary>
    public double Threshold { get; }

    /// <summary>Returns the evidence for a valley between two clusters, in standard deviations of a count. It is 0 or more.</summary>
    /// <param name="labels">The cluster of every landmark.</param>
    /// <param name="first">The landmarks of one cluster.</param>
    /// <param name="second">Those of the other.</param>
    public double Measure(int[] labels, List<int> first, List<int> second)
    {
        Side[] sides = [LineUp(labels, first, labels[second[0]]), LineUp(labels, second, labels[first[0]])];
        int smaller = sides.Min(side => side.Landmarks.Length);
        if (smaller == 0)
            return 0;
        double[] steps = [.. sides.SelectMany(side => side.Landmarks.Take(BorderLandmarks), (_, landmark) => _steps[landmark]).Order()];
        double chanceWidth = ChanceSteps * steps[steps.Length / 2], evidence = 0;

        // A window ends at one landmark of each side, and has the landmarks before those inside it.
        double Compare(int firstEnd, int secondEnd)
        {
            double width = sides[0].Depths[firstEnd] + sides[1].Depths[secondEnd] - chanceWidth;
            double valley = sides[0].WeightsBefore[firstEnd] + sides[1].WeightsBefore[secondEnd]
                + Math.Min(sides[0].WeightAt(firstEnd), sides[1].WeightAt(secondEnd));
            return width > 0 ? Math.Min(sides[0].Excess(firstEnd, width, valley), sides[1].Excess(secondEnd, width, valley)) : 0;
        }

        // The valley may lie on one side of the border, or on both.
        for (int end = 0; 2 * end <= smaller && end < smaller; end = Math.Max(end + 1, (int)(end * Growth)))
            evidence = Math.Max(evidence, Math.Max(Compare(end, end), Math.Max(Compare(end, 0), Compare(0, end))));
        return evidence;
    }

    /// <summary>Orders a cluster's landmarks by their depth, which is their distance along the graph from another cluster.</summary>
    private Side LineUp(int[] labels, List<int> members, int otherLabel)
    {
        PriorityQueue<int, double> queue = new();
        foreach (int landmark in members)
        {
            // In many dimensions every edge is long, so only what an edge has beyond the landmark's shortest one counts as a gap.
            double depth = double.PositiveInfinity;
            foreach (var edge in _graph[landmark])
                depth = labels[edge.To] == otherLabel ? Math.Min(depth, edge.Length - _nearest[landmark]) : depth;
            _depths[landmark] = depth;
            if (double.IsFinite(depth))
                queue.Enqueue(landmark, depth);
        }

        List<int> reached = [];
        while (queue.TryDequeue(out int landmark, out double depth))
        {
            if (depth > _depths[landmark])
                continue;
            if (!_weights.IsRemote[landmark])
                reached.Add(landmark);
            foreach (var edge in _graph[landmark])
            {
                if (labels[edge.To] == labels[landmark] && depth + edge.Length < _depths[edge.To])
                    queue.Enqueue(edge.To, _depths[edge.To] = depth + edge.Length);
            }
        }

        // A sample draws a rare, far cluster at a higher rate, so there an observation has a weight of less than 1.
        double total = 0;
        double[] before = [0, .. reached.Select(landmark => total += _weights.All[landmark])];
        double observation = Math.Min(reached.Sum(landmark => Math.Pow(_weights.All[landmark], 2)) / total, 1);
        return new([.. reached], [.. reached.Select(landmark => _depths[landmark])], before, observation);
    }

    /// <summary>The landmarks of a cluster, other than remote ones, in the order of their depths.</summary>
    /// <param name="Landmarks">The landmarks.</param>
    /// <param name="Depths">Their depths.</param>
    /// <param name="WeightsBefore">The weight of the landmarks before each, and last that of all.</param>
    /// <param name="Observation">The weight of one independent observation.</param>
    private sealed record Side(int[] Landmarks, double[] Depths, double[] WeightsBefore, double Observation)
    {
        public double WeightAt(int place) => WeightsBefore[place + 1] - WeightsBefore[place];

        /// <summary>
        /// Returns by how many deviations the heaviest window from a place on exceeds the valley. The root of a Poisson count has a
        /// variance of 1/4, whatever its mean.
        /// </summary>
        public double Excess(int place, double width, double valley)
        {
            double peak = 0;
            for (int start = place, end = place; start < Depths.Length && Depths[start] - Depths[place] <= FarthestPeak * width; start++)
            {
                while (end < Depths.Length && Depths[end] <= Depths[start] + width)
                    end++;
                peak = Math.Max(peak, WeightsBefore[end] - WeightsBefore[start]);
            }

            return (Math.Sqrt(peak) - Math.Sqrt(valley)) * Math.Sqrt(2 / Observation);
        }
    }
}
