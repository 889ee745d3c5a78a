using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>
/// Finds the rows that rank first for each cluster. A cluster's statistics are the number of rows on its list, their values in ascending
/// order, and their numbers. Of rows with equal values, the earlier comes first.
/// </summary>
/// <param name="ranking">The value of each row for each cluster.</param>
/// <param name="length">The most rows on a list.</param>
internal sealed class ShortlistPass(Dissimilarities ranking, int length) : Pass, IPortable
{
    public object?[] Arguments => [ranking, length];

    public override int StatisticsLength => checked(ranking.Count * PerCluster);

    public override int ScratchColumns => ranking.ScratchColumns;

    private int PerCluster => 1 + (2 * length);

    /// <summary>Runs the pass, and returns the numbers of the rows on each cluster's list.</summary>
    public long[][] Run(RowSet rows, PassRunner runner) =>
        [.. rows.RunPass(this, runner).Chunk(PerCluster)
            .Select(list => Array.ConvertAll(list[(1 + length)..][..(int)list[0]], number => (long)number))];

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
    {
        ranking.Compute<T>(block, scratch);
        var numbers = RowNumberColumn.GetNumbers(block);
        for (int c = 0; c < ranking.Count; c++)
        {
            var list = statistics.Slice(c * PerCluster, PerCluster);
            ReadOnlySpan<float> values = scratch.Column(c);
            for (int first = 0; first < numbers.Length; first += T.Count)
            {
                T limit = T.Create(list[0] < length ? float.PositiveInfinity : (float)list[length]);
                ulong lanes = T.PositiveLanes(T.IfLess(T.Load(in values[0], first), limit, T.Create(1), default));
                for (; lanes != 0 && first + BitOperations.TrailingZeroCount(lanes) is var i && i < numbers.Length; lanes &= lanes - 1)
                    Insert(list, values[i], numbers[i]);
            }
        }
    }

    public override void Merge(Span<double> total, ReadOnlySpan<double> later)
    {
        for (int first = 0; first < total.Length; first += PerCluster)
        {
            for (int k = 1; k <= later[first]; k++)
                Insert(total.Slice(first, PerCluster), later[first + k], later[first + length + k]);
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void Insert(Span<double> list, double value, double number)
    {
        Span<double> values = list.Slice(1, length), numbers = list.Slice(1 + length, length);
        int at = (int)list[0];
        for (; at > 0 && values[at - 1] > value; at--)
        {
            if (at < length)
                (values[at], numbers[at]) = (values[at - 1], numbers[at - 1]);
        }

        if (at < length)
            (values[at], numbers[at], list[0]) = (value, number, Math.Min(list[0] + 1, length));
    }
}
