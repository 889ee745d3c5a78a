using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>Campello's pair counts between every two of several partitions of one sample, all on the same pairs of rows.</summary>
/// <remarks>
/// It takes the pairs that are 1 apart, then 2 apart, and so on, until it has all or enough. The rows are in random order, so that
/// is a random sample of pairs in which each row appears about equally often.
/// </remarks>
internal sealed class FuzzyPairCounter
{
    // Sums run in float over this many vectors, and are then added into doubles.
    private const int ChunkVectors = 32;

    private readonly PairDegrees[] _partitions;
    private readonly float[] _weights, _halfCopies;
    private readonly Vector<float>[] _pairWeights = new Vector<float>[ChunkVectors];
    private readonly Vector<float>[][] _same, _different;
    private readonly int _rows;

    private FuzzyPairCounter(PairDegrees[] partitions, float[] weights, float[] halfCopies)
    {
        var padding = new float[Vector<float>.Count];
        (_partitions, _rows, _weights, _halfCopies) = (partitions, weights.Length, [.. weights, .. padding], [.. halfCopies, .. padding]);
        _same = Array.ConvertAll(partitions, _ => new Vector<float>[ChunkVectors]);
        _different = Array.ConvertAll(partitions, _ => new Vector<float>[ChunkVectors]);
    }

    /// <param name="sample">For each row, its assignment in each partition.</param>
    /// <param name="maximumPairs">The most pairs to look at.</param>
    /// <param name="seed">Decides which.</param>
    /// <param name="cancellation">Checked for each offset.</param>
    /// <returns>The counts, on some common scale, for partitions (0, 1), (0, 2), (1, 2) and so on; and the pairs used.</returns>
    public static (PairCounts[] Counts, long Pairs) Count(
        IEnumerable<Sampled<Assignment[]>> sample, int maximumPairs, int seed, CancellationToken cancellation)
    {
        Sampled<Assignment[]>[] rows = [.. sample];
        new Random(seed).Shuffle(rows);
        double unit = rows.Max(row => row.Weight);
        var counter = new FuzzyPairCounter(
            [.. rows[0].Item.Select((_, p) => new PairDegrees(Array.ConvertAll(rows, row => row.Item[p])))],
            [.. rows.Select(row => (float)(row.Weight / unit))], [.. rows.Select(row => (float)(row.Copies / unit / 2))]);
        return counter.Count(maximumPairs, cancellation);
    }

    private (PairCounts[] Counts, long Pairs) Count(int maximumPairs, CancellationToken cancellation)
    {
        var counts = new PairCounts[_partitions.Length * (_partitions.Length - 1) / 2];
        long pairs = 0;
        for (int offset = 1; offset < _rows && pairs < maximumPairs; offset++)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = (int)Math.Min(_rows - offset, maximumPairs - pairs);
            Add(offset, length, _weights, counts);
            pairs += length;
        }

        // A row of weight 3 also makes pairs with itself. All of those are counted, so the sampled ones are first scaled up.
        for (int k = 0; pairs > 0 && k < counts.Length; k++)
            counts[k] *= _rows * (_rows - 1.0) / 2 / pairs;
        Add(offset: 0, _rows, _halfCopies, counts);
        return (counts, pairs);
    }

    private void Add(int offset, int length, float[] partnerWeights, PairCounts[] counts)
    {
        int lanes = Vector<float>.Count;
        for (int first = 0; first < length; first += ChunkVectors * lanes)
        {
            var weights = _pairWeights.AsSpan(0, Math.Min(ChunkVectors, (length - first + lanes - 1) / lanes));
            for (int v = 0, i = first; v < weights.Length; v++, i += lanes)
            {
                var product = new Vector<float>(_weights, i) * new Vector<float>(partnerWeights, i + offset);
                var isWanted = Vector.LessThan(Vector<int>.Indices, Vector.Create(length - i));
                weights[v] = Vector.ConditionalSelect(isWanted, product, Vector<float>.Zero);
            }

            for (int second = 0, k = 0; second < _partitions.Length; second++)
            {
                _partitions[second].Compute(first, offset, weights, _same[second], _different[second]);
                for (int other = 0; other < second; other++)
                    counts[k++] += Intersect(other, second, weights.Length);
            }
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private PairCounts Intersect(int first, int second, int vectors)
    {
        Vector<float>[] same1 = _same[first], same2 = _same[second], different1 = _different[first], different2 = _different[second];
        Vector<float> a = default, b = default, c = default, d = default;
        for (int v = 0; v < vectors; v++)
        {
            a += Vector.MinNative(same1[v], same2[v]);
            b += Vector.MinNative(same1[v], different2[v]);
            c += Vector.MinNative(different1[v], same2[v]);
            d += Vector.MinNative(different1[v], different2[v]);
        }

        return new(Vector.Sum(a), Vector.Sum(b), Vector.Sum(c), Vector.Sum(d));
    }
}
