using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>
/// Sums by how much the objective would change if one medoid were swapped for one of its candidates, and the memberships followed. With the
/// best memberships, a row's part of the objective is (Σ d^(−p))^(−1/p) over the clusters, where p = 1/(m − 1). That is a soft minimum of
/// its dissimilarities, which can be taken two at a time. The statistics are one change for each candidate, cluster by cluster.
/// </summary>
/// <param name="current">The dissimilarities to the medoids.</param>
/// <param name="candidates">For each cluster, the dissimilarities to its candidates. All have the same number.</param>
/// <param name="fuzzifier">The exponent m.</param>
internal sealed class SwapPass(Dissimilarities current, Dissimilarities[] candidates, double fuzzifier) : Pass, IPortable
{
    // A soft minimum costs about as much as the distance from this many more centers.
    private const int SoftMinimumCost = 4;

    public object?[] Arguments => [current, candidates, fuzzifier];

    public override int StatisticsLength => candidates.Length * candidates[0].Count;

    public override int ScratchColumns => WorkColumns + current.Count + 1;

    public override double Cost => SoftMinimumCost * StatisticsLength;

    private int WorkColumns => Math.Max(current.ScratchColumns, candidates[0].ScratchColumns);

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
    {
        Panel others = scratch.Slice(WorkColumns, current.Count), all = scratch.Slice(WorkColumns + current.Count, 1);
        current.Compute<T>(block, scratch);
        LeaveEachOut<T>(scratch, block.PaddedCount, others, all);
        for (int c = 0, next = 0; c < candidates.Length; c++)
        {
            candidates[c].Compute<T>(block, scratch);
            for (int k = 0; k < candidates[c].Count; k++)
            {
                ref float swapped = ref scratch[0, k];
                Combine<T>(ref others[0, c], ref swapped, block.PaddedCount);
                T change = default;
                for (nint i = 0; i < block.PaddedCount; i += T.Count)
                    change = T.MultiplyAdd(T.Load(in swapped, i) - T.Load(in all.First, i), T.Load(in block.Weights.First, i), change);
                statistics[next++] += T.Sum(change);
            }
        }
    }

    /// <summary>Writes the soft minimum of all the clusters, and for each cluster that of the ones before it and after it.</summary>
    private void LeaveEachOut<T>(Panel distances, int rows, Panel others, Panel all) where T : struct, ILanes<T>
    {
        all.Values.Fill(float.PositiveInfinity);
        for (int c = 0; c < others.Columns; c++)
        {
            all.Values.CopyTo(others.Column(c));
            Combine<T>(ref distances[0, c], ref all.First, rows);
        }

        for (int c = others.Columns - 2; c >= 0; c--)
        {
            Combine<T>(ref distances[0, c + 1], ref others[0, c], rows);
            Combine<T>(ref distances[0, c + 1], ref distances[0, c], rows);
        }
    }

    /// <summary>Replaces each value of the second column by its soft minimum with the first column's.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Combine<T>(ref float first, ref float second, int rows) where T : struct, ILanes<T>
    {
        T one = T.Create(1), power = T.Create((float)(1 / (fuzzifier - 1))), root = T.Create((float)(1 - fuzzifier));
        for (nint i = 0; i < rows; i += T.Count)
        {
            T x = T.Load(in first, i), y = T.Load(in second, i), least = T.Min(x, y), ratio = T.IfEqual(x, y, one, least / T.Max(x, y));
            T share = T.IfLess(ratio, T.Create(FloatBits.SmallestNormal), default, LaneMath.Exp2(LaneMath.Log2(ratio) * power));
            (least * LaneMath.Exp2(LaneMath.Log2(one + share) * root)).Store(ref second, i);
        }
    }
}
