using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>
/// Turns a hard partition y into memberships u, by minimizing Σ w(i, j) ‖u(i) − u(j)‖² + Σ a(i) ‖u(i) − y(i)‖², where w is an edge's weight
/// and a is a landmark's anchor. A membership is then the chance that a random walk from the landmark comes to rest in that cluster. Dense
/// landmarks are anchored and sparse ones hardly, so the memberships change evenly along a bridge, wherever it was cut.
/// </summary>
internal sealed class MembershipSmoothing
{
    // A landmark's anchor is this share of its degree. Beyond its cluster's median reach, it falls with this power of the reach.
    private const double AnchorShare = 0.3, ReachPower = 8;

    // Every landmark is also anchored by this share of its volume, which bounds the number of iterations.
    private const double LeastAnchorShare = 0.002;

    private readonly WeightedGraph _graph;
    private readonly int[] _labels;
    private readonly double[] _anchors;
    private readonly double _volume;

    // The landmarks that can change. Each cluster's representative cannot, so that no cluster is smoothed away.
    private readonly int[] _free;

    public MembershipSmoothing(WeightedGraph graph, int[] labels, ClusterCore[] cores, double[] reaches)
    {
        (_graph, _labels, Memberships) = (graph, labels, new(labels.Length, cores.Length));
        _anchors = [.. reaches.Select((reach, i) => (LeastAnchorShare * _graph.Volume(i))
            + (AnchorShare * _graph.Degrees[i] * Math.Pow(Math.Min(cores[_labels[i]].Reach / reach, 1), ReachPower)))];
        _free = [.. Enumerable.Range(0, _graph.Count).Except(cores.Select(core => core.Representative))];
        _volume = Enumerable.Range(0, _graph.Count).Sum(_graph.Volume);
        foreach (var (i, label) in _labels.Index())
            Memberships[i][label] = 1;
    }

    /// <summary>The present memberships (landmarks x clusters).</summary>
    public Matrix Memberships { get; }

    /// <summary>Gives each landmark in turn its best memberships, and returns the largest change of any.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public double Iterate()
    {
        double change = 0;
        double[] sums = new double[Memberships.Columns];
        foreach (int i in _free)
        {
            Array.Clear(sums);
            sums[_labels[i]] = _anchors[i];
            foreach (var edge in _graph[i])
                RowMath.AddScaled(sums, edge.Weight, Memberships[edge.To]);

            var memberships = Memberships[i];
            for (int c = 0; c < sums.Length; c++)
            {
                double next = sums[c] / (_anchors[i] + _graph.Degrees[i]);
                (change, memberships[c]) = (Math.Max(change, Math.Abs(next - memberships[c])), next);
            }
        }

        return change;
    }

    /// <summary>Returns the objective, as a share of the graph's volume.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public double GetObjective()
    {
        double objective = 0;
        for (int i = 0; i < _graph.Count; i++)
        {
            var own = Memberships[i];
            for (int c = 0; c < own.Length; c++)
                objective += _anchors[i] * Square(own[c] - (c == _labels[i] ? 1 : 0));
            foreach (var edge in _graph[i])
            {
                var other = Memberships[edge.To];
                for (int c = 0; c < own.Length && i < edge.To; c++)
                    objective += edge.Weight * Square(own[c] - other[c]);
            }
        }

        return objective / _volume;
    }

    private static double Square(double value) => value * value;
}
