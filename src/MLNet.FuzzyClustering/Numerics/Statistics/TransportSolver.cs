using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>
/// Solves small optimal transport problems exactly, by successive shortest paths. All the problems of one instance share a cost matrix. The
/// earth mover's comparison of two partitions uses it, and so does the matching of known classes to clusters.
/// </summary>
/// <param name="costs">The cost of moving a unit of mass, as sources x sinks. The costs are finite and not negative.</param>
internal sealed class TransportSolver(Matrix costs)
{
    // Mass below this is rounding error, and is not moved.
    private const double NegligibleMass = 1e-14;

    // Nodes are numbered with the sources first and then the sinks. The flows are sources x sinks, like the costs. The other arrays have an
    // entry for each node, and the remaining mass is a source's unsent supply or a sink's unmet demand.
    private readonly int _sources = costs.Rows, _sinks = costs.Columns;
    private readonly double[] _flows = new double[costs.Values.Length];
    private readonly double[] _remaining = new double[costs.Rows + costs.Columns];
    private readonly double[] _potentials = new double[costs.Rows + costs.Columns];
    private readonly double[] _distances = new double[costs.Rows + costs.Columns];
    private readonly int[] _previous = new int[costs.Rows + costs.Columns];
    private readonly bool[] _isSettled = new bool[costs.Rows + costs.Columns];

    /// <summary>Returns the minimum cost of moving the supply onto the demand, after each is scaled to a sum of 1.</summary>
    public double Solve(ReadOnlySpan<float> supply, ReadOnlySpan<float> demand)
    {
        Normalize(supply, _remaining.AsSpan(0, _sources));
        Normalize(demand, _remaining.AsSpan(_sources));
        Array.Clear(_flows);
        Array.Clear(_potentials);
        for (int source = 0; source < _sources; source++)
        {
            while (_remaining[source] > NegligibleMass && FindNearestOpenSink(source) is >= 0 and int sink)
                Augment(source, sink);
        }

        return TensorPrimitives.Dot<double>(_flows, costs.Values);
    }

    /// <summary>
    /// Gives each row of a cost matrix a column of its own, at the least total cost. It needs at least as many columns as rows.
    /// </summary>
    public static int[] Assign(Matrix costs)
    {
        // One more source takes the columns that are left over, at no cost.
        var padded = new Matrix(costs.Rows + 1, costs.Columns, [.. costs.Values, .. new double[costs.Columns]]);
        var solver = new TransportSolver(padded);
        solver.Solve([.. Enumerable.Repeat(1f, costs.Rows), costs.Columns - costs.Rows], [.. Enumerable.Repeat(1f, costs.Columns)]);
        return [.. Enumerable.Range(0, costs.Rows).Select(row =>
            TensorPrimitives.IndexOfMax<double>(solver._flows.AsSpan(row * costs.Columns, costs.Columns)))];
    }

    private static void Normalize(ReadOnlySpan<float> masses, Span<double> shares)
    {
        double total = 0;
        foreach (float mass in masses)
            total += mass;
        for (int i = 0; i < masses.Length; i++)
            shares[i] = masses[i] / total;
    }

    /// <summary>
    /// Finds the nearest sink with unmet demand, or returns −1 if there is none. This is Dijkstra's algorithm on reduced costs, which the
    /// node potentials keep from being negative.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private int FindNearestOpenSink(int source)
    {
        Array.Fill(_distances, double.PositiveInfinity);
        Array.Clear(_isSettled);
        _distances[source] = 0;
        int node = source;
        while (node >= 0 && (node < _sources || _remaining[node] <= NegligibleMass))
        {
            _isSettled[node] = true;
            for (int j = 0; node < _sources && j < _sinks; j++)
                Relax(node, _sources + j, costs.Values[(node * _sinks) + j]);

            // A sink has a reverse edge to each source that already sends to it. Undoing that flow saves its cost.
            for (int i = 0, flowIndex = node - _sources; node >= _sources && i < _sources; i++, flowIndex += _sinks)
            {
                if (_flows[flowIndex] > 0)
                    Relax(node, i, -costs.Values[flowIndex]);
            }

            (node, double least) = (-1, double.PositiveInfinity);
            for (int other = 0; other < _distances.Length; other++)
            {
                if (!_isSettled[other] && _distances[other] < least)
                    (node, least) = (other, _distances[other]);
            }
        }

        for (int other = 0; node >= 0 && other < _potentials.Length; other++)
            _potentials[other] += _isSettled[other] ? _distances[other] : _distances[node];
        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int from, int to, double cost)
    {
        double distance = _distances[from] + cost + _potentials[from] - _potentials[to];
        if (!_isSettled[to] && distance < _distances[to])
            (_distances[to], _previous[to]) = (distance, from);
    }

    /// <summary>Moves as much mass as possible along the shortest path that the last search found.</summary>
    private void Augment(int source, int sink)
    {
        double amount = Math.Min(_remaining[source], _remaining[sink]);
        for (int node = _previous[sink]; node != source; node = _previous[_previous[node]])
            amount = Math.Min(amount, _flows[FlowIndex(node, _previous[node])]);

        for (int node = sink; node != source; node = _previous[node])
        {
            if (node >= _sources)
                _flows[FlowIndex(_previous[node], node)] += amount;
            else
                _flows[FlowIndex(node, _previous[node])] -= amount;
        }

        (_remaining[source], _remaining[sink]) = (_remaining[source] - amount, _remaining[sink] - amount);
    }

    private int FlowIndex(int source, int sink) => (source * _sinks) + sink - _sources;
}
