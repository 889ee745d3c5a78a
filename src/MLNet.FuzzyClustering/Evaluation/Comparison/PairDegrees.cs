using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// Computes, for <see cref="FuzzyPairCounter"/>, the degrees to which a partition puts two rows in the same cluster and in different
/// clusters (Campello, 2007). Each lane of a vector holds one pair of rows (i, i + offset).
/// </summary>
/// <remarks>
/// Rows that are left out, and the padding after the last row, have memberships of 0. So both degrees are 0 for their pairs.
/// </remarks>
internal sealed class PairDegrees
{
    // The memberships are clusters x rows, and are empty for labels. Every array over rows is padded with one vector of zeros.
    private readonly float[][] _memberships;
    private readonly float[] _largest, _secondLargest;
    private readonly int[] _labels;

    /// <summary>
    /// Stores one partition's assignments cluster by cluster, with each row's largest and second largest membership. A label counts as a
    /// membership of 1.
    /// </summary>
    public PairDegrees(IReadOnlyList<Assignment> rows)
    {
        int length = rows.Count + Vector<float>.Count;
        _memberships = [.. Enumerable.Range(0, rows.Max(row => row.Memberships.Length)).Select(_ => new float[length])];
        (_largest, _secondLargest, _labels) = (new float[length], new float[length], new int[length]);
        for (int i = 0; i < rows.Count; i++)
        {
            var (label, memberships) = rows[i];
            (_labels[i], _largest[i]) = (label, label < 0 ? 0 : memberships.Length == 0 ? 1 : memberships[label]);
            for (int c = 0; c < memberships.Length; c++)
            {
                _memberships[c][i] = memberships[c];
                _secondLargest[i] = c == label ? _secondLargest[i] : Math.Max(_secondLargest[i], memberships[c]);
            }
        }
    }

    /// <summary>
    /// Writes both degrees, multiplied by the pairs' weights, for the pairs that begin at row <paramref name="first"/>. It fills one vector
    /// for each vector in <paramref name="weights"/>. Before that multiplication, each degree is in [0, 1].
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Compute(
        int first, int offset, ReadOnlySpan<Vector<float>> weights, Span<Vector<float>> same, Span<Vector<float>> different)
    {
        for (int v = 0, i = first, j = first + offset; v < weights.Length; v++, i += Vector<float>.Count, j += Vector<float>.Count)
        {
            Vector<float> largestI = new(_largest, i), largestJ = new(_largest, j), minOfLargest = Vector.MinNative(largestI, largestJ);
            var hasSameLabel = Vector.Equals(new Vector<int>(_labels, i), new Vector<int>(_labels, j));
            var together = Vector.ConditionalSelect(hasSameLabel, minOfLargest, Vector<float>.Zero);
            foreach (float[] cluster in _memberships)
                together = Vector.MaxNative(together, Vector.MinNative(new Vector<float>(cluster, i), new Vector<float>(cluster, j)));

            // If two rows have the same best cluster, their degree of being apart comes from pairing one row's largest membership with the
            // other's second largest.
            var apartIfSameLabel = Vector.MaxNative(
                Vector.MinNative(largestI, new Vector<float>(_secondLargest, j)),
                Vector.MinNative(new Vector<float>(_secondLargest, i), largestJ));
            same[v] = together * weights[v];
            different[v] = Vector.ConditionalSelect(hasSameLabel, apartIfSameLabel, minOfLargest) * weights[v];
        }
    }
}
