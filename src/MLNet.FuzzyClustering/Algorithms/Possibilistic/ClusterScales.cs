using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>
/// Estimates the scale of each cluster from a fuzzy c-means fit, as Σ u^m d / Σ u^m (Krishnapuram and Keller, 1993).
/// <see cref="PossibilisticFit"/> uses it when the options give no scales.
/// </summary>
internal static class ClusterScales
{
    // A cluster of one repeated row would have a scale of 0. So a scale is at least this share of the center's squared distance from the
    // origin plus that from the nearest other center. That is enough for the row to be typical of its cluster, although the center is
    // rounded to a float.
    private const double LeastShare = 1e-11;

    /// <summary>Returns the scale of each cluster, as a squared distance in working units.</summary>
    public static double[] Of(Matrix centers, double fuzzifier, RowSet rows, PassRunner runner)
    {
        double[] sums = rows.RunPass(new ScalePass(new(centers), new(fuzzifier)), runner);
        var all = Enumerable.Range(0, centers.Rows);
        return [.. all.Select(c =>
        {
            double gap = all.Where(other => other != c).Select(other => centers.Distance(c, other)).DefaultIfEmpty().Min();
            double least = (LeastShare * ((gap * gap) + RowMath.Dot(centers[c], centers[c]))) + Math.Pow(WorkingUnits.ShortestLength, 2);
            return Math.Max(sums[c] > 0 ? sums[centers.Rows + c] / sums[c] : 0, least);
        })];
    }

    /// <summary>Sums Σ u^m for each cluster, followed by Σ u^m d for each cluster.</summary>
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
