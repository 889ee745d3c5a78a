using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// Statistics of each center's nearest rows, which are the rows that are nearer to it than to any other center. Seeding, the numbering of
/// the clusters and the warnings use them. Row weights and distances are in working units.
/// </summary>
internal sealed class NearestCenterStatistics
{
    // Each cluster has four consecutive statistics, at these offsets.
    private const int WeightAt = 0, RemovalCostAt = 1, ContrastAt = 2, ScatterAt = 3, PerCluster = 4;

    private readonly double[] _statistics;

    private NearestCenterStatistics(double[] statistics) => _statistics = statistics;

    /// <summary>Assigns each row to the cluster with the smallest dissimilarity, and sums the statistics in one pass.</summary>
    public static NearestCenterStatistics Compute(Dissimilarities dissimilarities, RowSet rows, PassRunner runner) =>
        new(rows.RunPass(new StatisticsPass(dissimilarities), runner));

    /// <summary>
    /// Computes the statistics by squared Euclidean distance. A row whose squared distance to every center exceeds
    /// <paramref name="noiseDistanceSquared"/> is assigned to a noise cluster, which comes after the others.
    /// </summary>
    public static NearestCenterStatistics Compute(Matrix centers, RowSet rows, PassRunner runner, double? noiseDistanceSquared = null) =>
        Compute(new CenterDistances<Squared>(centers, noiseDistanceSquared), rows, runner);

    /// <summary>
    /// Returns the mean of each center's nearest rows (clusters x features), which is one step of Lloyd's k-means. With
    /// <paramref name="byMargin"/>, a row's weight is multiplied by its margin: the squared distance to its second-nearest center minus
    /// that to its nearest.
    /// </summary>
    public static Matrix MoveToMeans(
        Matrix centers, RowSet rows, PassRunner runner, double? noiseDistanceSquared = null, bool byMargin = false)
    {
        var means = new WeightedMeans(centers.Rows, rows);
        var pass = new MeansPass(new CenterDistances<Squared>(centers, noiseDistanceSquared), centers.Rows, means, byMargin);
        return means.ComputeMeans(rows.RunPass(pass, runner), centers);
    }

    /// <summary>Returns the index, from 0, of the nearest center of each row of a sample.</summary>
    public static int[] AssignLabels(Matrix centers, HeldRows sample, CancellationToken cancellation)
    {
        var (pass, labels, next) = (new StatisticsPass(new CenterDistances<Squared>(centers)), new int[sample.Count], 0);
        var scratch = Panel.Unaligned(pass.ScratchColumns);
        foreach (var block in sample.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            VectorKernel.Run(new LabelKernel(pass, block, scratch, labels.AsMemory(next, block.Count)));
            next += block.Count;
        }

        return labels;
    }

    /// <summary>The total weight of the center's nearest rows.</summary>
    public double Weight(int cluster) => _statistics[(PerCluster * cluster) + WeightAt];

    /// <summary>The weighted sum of the dissimilarities of the center's nearest rows.</summary>
    public double Scatter(int cluster) => _statistics[(PerCluster * cluster) + ScatterAt];

    /// <summary>
    /// The square root of the mean dissimilarity of the center's nearest rows, or 0 if it has none. For squared distances this is the
    /// root-mean-square distance from the center.
    /// </summary>
    public double Radius(int cluster) =>
        Weight(cluster) > 0 ? Math.Sqrt(Scatter(cluster) / Weight(cluster)) : 0;

    /// <summary>
    /// The increase in the weighted sum of dissimilarities if the center's nearest rows went to their second-nearest centers.
    /// </summary>
    public double RemovalCost(int cluster) => _statistics[(PerCluster * cluster) + RemovalCostAt];

    /// <summary>
    /// The mean of 1 − nearest / second-nearest dissimilarity over the center's nearest rows. It is near 0 if another center is about as
    /// close to those rows, and NaN if there are no such rows.
    /// </summary>
    public double Contrast(int cluster) => _statistics[(PerCluster * cluster) + ContrastAt] / Weight(cluster);

    private readonly struct LabelKernel(NearestPass pass, RowBlock block, Panel scratch, Memory<int> labels) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T>
        {
            var clusters = pass.Assign<T>(block, scratch).Column(0);
            for (int i = 0; i < labels.Length; i++)
                labels.Span[i] = (int)clusters[i];
        }
    }

    private sealed class StatisticsPass(Dissimilarities dissimilarities) : NearestPass(dissimilarities), IPortable
    {
        public object?[] Arguments => [Dissimilarities];

        public override int StatisticsLength => PerCluster * Count;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var assignment = Assign<T>(block, scratch);
            ReadOnlySpan<float> clusters = assignment.Column(0), margins = assignment.Column(1),
                contrasts = assignment.Column(2), nearest = assignment.Column(3);
            ReadOnlySpan<float> weights = block.Weights.Values;
            for (int i = 0; i < block.Count; i++)
            {
                var sums = statistics.Slice(PerCluster * (int)clusters[i], PerCluster);
                double weight = weights[i];
                sums[WeightAt] += weight;
                sums[RemovalCostAt] += weight * margins[i];
                sums[ContrastAt] += weight * contrasts[i];
                sums[ScatterAt] += weight * nearest[i];
            }
        }
    }

    private sealed class MeansPass(Dissimilarities dissimilarities, int centerCount, WeightedMeans means, bool byMargin)
        : NearestPass(dissimilarities)
    {
        public override int StatisticsLength => means.Length;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var assignment = Assign<T>(block, scratch);
            ReadOnlySpan<float> clusters = assignment.Column(0), margins = assignment.Column(1), weights = block.Weights.Values;
            var shares = scratch.Slice(0, Count);
            shares.Values.Clear();
            for (int i = 0; i < block.Count; i++)
                shares[i, (int)clusters[i]] = byMargin ? weights[i] * margins[i] : weights[i];
            // The slice leaves out any noise cluster, which has no mean.
            means.Add<T>(block, shares.Slice(0, centerCount), statistics);
        }
    }

    /// <summary>The base of the passes that first assign each row to its nearest center.</summary>
    private abstract class NearestPass(Dissimilarities dissimilarities) : Pass
    {
        private const int AssignmentColumns = 4;

        public override int ScratchColumns => dissimilarities.ScratchColumns + AssignmentColumns;

        protected Dissimilarities Dissimilarities => dissimilarities;

        protected int Count => dissimilarities.Count;

        /// <summary>
        /// Returns the four columns that <see cref="FindNearest{T}"/> writes. They follow the dissimilarities in the scratch panel.
        /// </summary>
        public Panel Assign<T>(RowBlock block, Panel scratch) where T : struct, ILanes<T>
        {
            var assignment = scratch.Slice(dissimilarities.ScratchColumns, AssignmentColumns);
            dissimilarities.Compute<T>(block, scratch);
            FindNearest<T>(scratch.Slice(0, Count), block.PaddedCount, assignment);
            return assignment;
        }

        /// <summary>
        /// Writes four columns: the index of each row's nearest center (the first, in a tie), the margin to the second-nearest, the
        /// contrast, and the dissimilarity to the nearest.
        /// </summary>
        [MethodImpl(VectorKernel.HotLoop)]
        private static void FindNearest<T>(Panel distances, int rows, Panel assignment) where T : struct, ILanes<T>
        {
            ref float d = ref distances.First;
            ref float result = ref assignment.First;
            for (nint i = 0; i < rows; i += T.Count)
            {
                T nearest = T.Load(in d, i), second = T.Create(float.MaxValue), cluster = default, index = default;
                for (nint c = 1; c < distances.Columns; c++)
                {
                    T distance = T.Load(in d, (c * Panel.Height) + i);
                    index += T.Create(1);
                    cluster = T.IfLess(distance, nearest, index, cluster);
                    second = T.Min(second, T.Max(nearest, distance));
                    nearest = T.Min(nearest, distance);
                }

                T margin = second - nearest;
                cluster.Store(ref result, i);
                margin.Store(ref result, Panel.Height + i);
                T.IfEqual(margin, default, default, margin / second).Store(ref result, (2 * Panel.Height) + i);
                nearest.Store(ref result, (3 * Panel.Height) + i);
            }
        }
    }
}
