using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// The degrees to which a partition puts two rows in the same cluster and in different ones (Campello, 2007). The lanes of a
/// vector are the pairs (i, i + offset).
/// </summary>
/// <remarks>A row that takes no part, and the padding after the last, has no membership. So both degrees of its pairs are 0.</remarks>
internal sealed class PairDegrees
{
    private readonly float[][] _memberships;
    private readonly float[] _largest, _second;
    private readonly int[] _labels;

    public PairDegrees(IReadOnlyList<Assignment> rows)
    {
        int length = rows.Count + Vector<float>.Count;
        _memberships = [.. Enumerable.Range(0, rows.Max(row => row.Memberships.Length)).Select(_ => new float[length])];
        (_largest, _second, _labels) = (new float[length], new float[length], new int[length]);
        for (int i = 0; i < rows.Count; i++)
        {
            var (label, memberships) = rows[i];
            (_labels[i], _largest[i]) = (label, label < 0 ? 0 : memberships.Length == 0 ? 1 : memberships[label]);
            for (int c = 0; c < memberships.Length; c++)
            {
                _memberships[c][i] = memberships[c];
                _second[i] = c == label ? _second[i] : Math.Max(_second[i], memberships[c]);
            }
        }
    }

    /// <summary>Writes both degrees, times the pairs' weights, for as many vectors of pairs as there are of weights.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Compute(
        int first, int offset, ReadOnlySpan<Vector<float>> weights, Span<Vector<float>> same, Span<Vector<float>> different)
    {
        for (int v = 0, i = first, j = first + offset; v < weights.Length; v++, i += Vector<float>.Count, j += Vector<float>.Count)
        {
            Vector<float> largestI = new(_largest, i), largestJ = new(_largest, j), least = Vector.MinNative(largestI, largestJ);
            var isOneCluster = Vector.Equals(new Vector<int>(_labels, i), new Vector<int>(_labels, j));
            var together = Vector.ConditionalSelect(isOneCluster, least, Vector<float>.Zero);
            foreach (float[] cluster in _memberships)
                together = Vector.MaxNative(together, Vector.MinNative(new Vector<float>(cluster, i), new Vector<float>(cluster, j)));

            // Two rows with one best cluster are apart at most as far as one of them belongs to its second.
            var bySecond = Vector.MaxNative(
                Vector.MinNative(largestI, new Vector<float>(_second, j)), Vector.MinNative(new Vector<float>(_second, i), largestJ));
            same[v] = together * weights[v];
            different[v] = Vector.ConditionalSelect(isOneCluster, bySecond, least) * weights[v];
        }
    }
}
