namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>An undirected graph whose nodes are landmarks, or groups of them. Each edge is listed at both its ends.</summary>
internal sealed class WeightedGraph
{
    // The edges of node i are those from _starts[i] up to _starts[i + 1].
    private readonly int[] _starts;
    private readonly Edge[] _edges;

    /// <param name="edges">The edges, each once, with positive weights.</param>
    /// <param name="masses">The weight of each node's rows.</param>
    /// <param name="innerVolumes">The weight of the edges within each node, counted from both ends.</param>
    public WeightedGraph(List<(int From, Edge Edge)> edges, double[] masses, double[] innerVolumes)
    {
        (Masses, InnerVolumes, Degrees) = (masses, innerVolumes, new double[masses.Length]);
        (_starts, _edges) = (new int[masses.Length + 1], new Edge[2 * edges.Count]);
        foreach (var (from, edge) in edges)
            (_starts[from + 1], _starts[edge.To + 1]) = (_starts[from + 1] + 1, _starts[edge.To + 1] + 1);
        for (int node = 0; node < Count; node++)
            _starts[node + 1] += _starts[node];

        int[] next = [.. _starts];
        foreach (var (from, edge) in edges)
        {
            (_edges[next[from]++], _edges[next[edge.To]++]) = (edge, edge with { To = from });
            Degrees[from] += edge.Weight;
            Degrees[edge.To] += edge.Weight;
        }
    }

    public int Count => Masses.Length;

    /// <summary>The weight of each node's rows.</summary>
    public double[] Masses { get; }

    /// <summary>The weight of the edges within each node, counted from both ends.</summary>
    public double[] InnerVolumes { get; }

    /// <summary>The weight of the edges that leave each node.</summary>
    public double[] Degrees { get; }

    public ReadOnlySpan<Edge> this[int node] => _edges.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);

    /// <summary>Numbers the groups of a labeling from 0, in the order of their first nodes.</summary>
    public static int[] Renumber(int[] labels)
    {
        Dictionary<int, int> numbers = [];
        return Array.ConvertAll(labels, label => numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label]);
    }

    /// <summary>The weight of all of a node's edges, within it and out of it.</summary>
    public double Volume(int node) => InnerVolumes[node] + Degrees[node];

    /// <summary>Returns the share of the first node's volume that an edge has, plus that share of the second's.</summary>
    public double Attachment(int from, Edge edge) => (edge.Weight / Volume(from)) + (edge.Weight / Volume(edge.To));

    /// <summary>Returns the graph whose nodes are the groups of a labeling, in which every label from 0 to the largest is used.</summary>
    public WeightedGraph Contract(int[] labels)
    {
        int groups = labels.Max() + 1;
        double[] masses = new double[groups], inner = new double[groups], toGroup = new double[groups];
        List<(int From, Edge Edge)> edges = [];
        List<int> touched = [];
        foreach (var members in Enumerable.Range(0, Count).GroupBy(node => labels[node]))
        {
            int group = members.Key;
            foreach (int node in members)
            {
                (masses[group], inner[group]) = (masses[group] + Masses[node], inner[group] + InnerVolumes[node]);
                foreach (var edge in this[node])
                {
                    int other = labels[edge.To];
                    if (other == group)
                        inner[group] += edge.Weight;
                    if (other <= group)
                        continue;
                    if (toGroup[other] == 0)
                        touched.Add(other);
                    toGroup[other] += edge.Weight;
                }
            }

            foreach (int other in touched)
            {
                edges.Add((group, new(other, toGroup[other], Length: double.NaN)));
                toGroup[other] = 0;
            }

            touched.Clear();
        }

        return new(edges, masses, inner);
    }
}

/// <summary>An edge of a <see cref="WeightedGraph"/>, as seen from one end.</summary>
/// <param name="To">The other end.</param>
/// <param name="Weight">The strength of the tie.</param>
/// <param name="Length">The distance between the two landmarks, or NaN between groups.</param>
internal readonly record struct Edge(int To, double Weight, double Length);
