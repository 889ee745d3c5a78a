using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// Computes Campello's fuzzy pair counts between every two of several partitions of one sample, all on the same pairs of rows. The
/// comparison of partitions and the stability analysis use it.
/// </summary>
/// <remarks>
/// It takes the pairs of rows that are 1 position apart, then 2 apart, and so on, until it has all pairs or reaches the limit. The rows are
/// shuffled first, so this is a random sample of pairs in which each row appears about equally often.
/// </remarks>
internal sealed class FuzzyPairCounter
{
    // Sums run in float over this many vectors, and are then added into doubles.
    private const int ChunkVectors = 32;

    private readonly PairDegrees[] _partitions;

    // Each row's weight, and half the weight of its duplicates, both relative to the largest weight and padded with one vector of zeros.
    // The product of the two is the weight of the pairs among a row and its duplicates.
    private readonly float[] _weights, _halfDuplicateWeights;

    private readonly Vector<float>[] _pairWeights = new Vector<float>[ChunkVectors];

    // For each partition, the weighted degrees to which the pairs of the current chunk are in the same cluster and in different ones.
    private readonly Vector<float>[][] _same, _different;

    private readonly int _rows;

    private FuzzyPairCounter(PairDegrees[] partitions, float[] weights, float[] halfDuplicateWeights)
    {
        var padding = new float[Vector<float>.Count];
        (_partitions, _rows, _weights, _halfDuplicateWeights) =
            (partitions, weights.Length, [.. weights, .. padding], [.. halfDuplicateWeights, .. padding]);
        _same = Array.ConvertAll(partitions, _ => new Vector<float>[ChunkVectors]);
        _different = Array.ConvertAll(partitions, _ => new Vector<float>[ChunkVectors]);
    }

    /// <summary>Computes the fuzzy pair counts between every two partitions of a sample, which must have at least one row.</summary>
    /// <param name="sample">For each row, its assignment in each partition.</param>
    /// <param name="maximumPairs">The largest number of pairs of rows to use.</param>
    /// <param name="seed">The random seed that decides which pairs are used.</param>
    /// <param name="cancellation">The token that is checked before each offset between rows.</param>
    /// <returns>
    /// The counts for the pairs of partitions (0, 1), (0, 2), (1, 2) and so on, and the number of pairs of rows used. The counts share an
    /// arbitrary scale, so only their ratios have meaning.
    /// </returns>
    public static (PairCounts[] Counts, long Pairs) Count(
        IEnumerable<Sampled<Assignment[]>> sample, int maximumPairs, int seed, CancellationToken cancellation)
    {
        Sampled<Assignment[]>[] rows = [.. sample];
        new Random(seed).Shuffle(rows);
        double maxWeight = rows.Max(row => row.Weight);
        var counter = new FuzzyPairCounter(
            [.. rows[0].Item.Select((_, p) => new PairDegrees(Array.ConvertAll(rows, row => row.Item[p])))],
            [.. rows.Select(row => (float)(row.Weight / maxWeight))],
            [.. rows.Select(row => (float)(row.DuplicateWeight / maxWeight / 2))]);
        return counter.Count(maximumPairs, cancellation);
    }

    /// <summary>
    /// Sums the pair counts offset by offset, up to <paramref name="maximumPairs"/> pairs of rows, and then adds the pairs that each row
    /// forms with its own duplicates.
    /// </summary>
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

        // A row of weight 3 stands for three rows, which also form pairs among themselves. All such pairs are counted, so the counts of the
        // sampled pairs are first scaled up to all pairs.
        for (int k = 0; pairs > 0 && k < counts.Length; k++)
            counts[k] *= _rows * (_rows - 1.0) / 2 / pairs;
        Add(offset: 0, _rows, _halfDuplicateWeights, counts);
        return (counts, pairs);
    }

    /// <summary>Adds the pairs of rows (i, i + offset), for each i below <paramref name="length"/>, to the counts.</summary>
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

    /// <summary>Sums the pair counts of two partitions over the current chunk, with the minimum as the fuzzy intersection.</summary>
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
