using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>The size of each cluster of a fuzzy c-means fit: Σ u^m d / Σ u^m (Krishnapuram and Keller, 1993).</summary>
internal static class ClusterScales
{
    // A cluster of one repeated row has no size. It gets this share of its squared distance from the origin and from the next
    // center, which is enough for that row to be typical of it although the center is rounded to a float.
    private const double LeastShare = 1e-11;

    public static double[] Of(Matrix centers, double fuzzifier, RowSet rows, PassRunner runner)
    {
        double[] sums = runner.Run(new ScalePass(new(centers), new(fuzzifier)), rows);
        var all = Enumerable.Range(0, centers.Rows);
        return [.. all.Select(c =>
        {
            double gap = all.Where(other => other != c).Select(other => centers.Distance(c, other)).DefaultIfEmpty().Min();
            double least = (LeastShare * ((gap * gap) + RowMath.Dot(centers[c], centers[c]))) + Math.Pow(WorkingUnits.ShortestLength, 2);
            return Math.Max(sums[c] > 0 ? sums[centers.Rows + c] / sums[c] : 0, least);
        })];
    }

    /// <summary>Gives each cluster's Σ u^m, and then its Σ u^m d.</summary>
    private sealed class ScalePass(PackedPoints centers, FuzzyMemberships memberships) : Pass, IPortable
    {
        public object?[] Arguments => [centers, memberships];

        public override int StatisticsLength => 2 * centers.Count;

        public override int ScratchColumns => centers.PaddedCount + centers.Count;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            Panel distances = scratch.Slice(0, centers.Count), weights = scratch.Slice(centers.PaddedCount, centers.Count);
            block.ComputeDistances<T, Squared>(centers, scratch);
            distances.Values.CopyTo(weights.Values);
            memberships.ToWeights<T>(weights, block.PaddedCount, block.Weights, default);
            WeightedSums.AddTotals<T>(weights, block.PaddedCount, statistics[..centers.Count]);
            for (int c = 0; c < centers.Count; c++)
                statistics[centers.Count + c] += TensorPrimitives.Dot(weights.Column(c)[..block.Count], distances.Column(c)[..block.Count]);
        }
    }
}
