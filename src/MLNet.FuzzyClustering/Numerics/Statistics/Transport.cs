using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>Solves small transport problems with one table of costs exactly, by successive shortest paths.</summary>
/// <param name="costs">From each source, in a row, to each sink. They are finite and not negative.</param>
internal sealed class Transport(Matrix costs)
{
    // Mass below this is rounding, and is left where it is.
    private const double Dust = 1e-14;

    // The nodes are the sources and then the sinks.
    private readonly int _sources = costs.Rows, _sinks = costs.Columns;
    private readonly double[] _flows = new double[costs.Values.Length];
    private readonly double[] _left = new double[costs.Rows + costs.Columns];
    private readonly double[] _potentials = new double[costs.Rows + costs.Columns];
    private readonly double[] _distances = new double[costs.Rows + costs.Columns];
    private readonly int[] _previous = new int[costs.Rows + costs.Columns];
    private readonly bool[] _isSettled = new bool[costs.Rows + costs.Columns];

    /// <summary>The least cost of moving the supply onto the demand, after each is scaled to a sum of 1.</summary>
    public double Solve(ReadOnlySpan<float> supply, ReadOnlySpan<float> demand)
    {
        Normalize(supply, _left.AsSpan(0, _sources));
        Normalize(demand, _left.AsSpan(_sources));
        Array.Clear(_flows);
        Array.Clear(_potentials);
        for (int source = 0; source < _sources; source++)
        {
            while (_left[source] > Dust && FindNearestOpenSink(source) is >= 0 and int sink)
                Augment(source, sink);
        }

        return TensorPrimitives.Dot<double>(_flows, costs.Values);
    }

    private static void Normalize(ReadOnlySpan<float> masses, Span<double> shares)
    {
        double total = 0;
        foreach (float mass in masses)
            total += mass;
        for (int i = 0; i < masses.Length; i++)
            shares[i] = masses[i] / total;
    }

    /// <summary>Dijkstra's search on costs that the potentials keep from being negative. Gives −1 if no sink has room.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private int FindNearestOpenSink(int source)
    {
        Array.Fill(_distances, double.PositiveInfinity);
        Array.Clear(_isSettled);
        _distances[source] = 0;
        int node = source;
        while (node >= 0 && (node < _sources || _left[node] <= Dust))
        {
            _isSettled[node] = true;
            for (int j = 0; node < _sources && j < _sinks; j++)
                Relax(node, _sources + j, costs.Values[(node * _sinks) + j]);

            // A sink leads back to the sources that already send to it, which refunds their cost.
            for (int i = 0, cell = node - _sources; node >= _sources && i < _sources; i++, cell += _sinks)
            {
                if (_flows[cell] > 0)
                    Relax(node, i, -costs.Values[cell]);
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

    private void Augment(int source, int sink)
    {
        double amount = Math.Min(_left[source], _left[sink]);
        for (int node = _previous[sink]; node != source; node = _previous[_previous[node]])
            amount = Math.Min(amount, _flows[Cell(node, _previous[node])]);

        for (int node = sink; node != source; node = _previous[node])
        {
            if (node >= _sources)
                _flows[Cell(_previous[node], node)] += amount;
            else
                _flows[Cell(node, _previous[node])] -= amount;
        }

        (_left[source], _left[sink]) = (_left[source] - amount, _left[sink] - amount);
    }

    private int Cell(int source, int sink) => (source * _sinks) + sink - _sources;
}
