using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>What each cluster does for its cell: the rows that are nearer to it than to any other.</summary>
internal sealed class NearestCenterStatistics
{
    // The statistics hold these four for each cell.
    private const int SizeAt = 0, RemovalCostAt = 1, ContrastAt = 2, ScatterAt = 3, PerCell = 4;

    private readonly double[] _statistics;

    private NearestCenterStatistics(double[] statistics) => _statistics = statistics;

    public static NearestCenterStatistics Compute(Dissimilarities dissimilarities, RowSet rows, PassRunner runner) => new(runner.Run(new StatisticsPass(dissimilarities), rows));

    /// <summary>By squared Euclidean distance. A row beyond <paramref name="noiseDistanceSquared"/> of every center is in none of their cells.</summary>
    public static NearestCenterStatistics Compute(Matrix centers, RowSet rows, PassRunner runner, double? noiseDistanceSquared = null) =>
        Compute(new CenterDistances<Squared>(centers, noiseDistanceSquared), rows, runner);

    /// <summary>
    /// Each center moved to the mean of its cell: one step of Lloyd's k-means. By margin, a row also weighs as much as its
    /// second-nearest center is further than its own.
    /// </summary>
    public static Matrix MoveToMeans(Matrix centers, RowSet rows, PassRunner runner, double? noiseDistanceSquared = null, bool byMargin = false)
    {
        var means = new WeightedMeans(centers.Rows, rows);
        var pass = new MeansPass(new CenterDistances<Squared>(centers, noiseDistanceSquared), centers.Rows, means, byMargin);
        return means.Divide(runner.Run(pass, rows), centers);
    }

    /// <summary>The nearest center of each row of a sample.</summary>
    public static int[] AssignLabels(Matrix centers, HeldRows sample, CancellationToken cancellation)
    {
        var (pass, labels, next) = (new StatisticsPass(new CenterDistances<Squared>(centers)), new int[sample.Count], 0);
        var scratch = Panel.Transient(pass.ScratchColumns);
        foreach (var block in sample.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            VectorKernel.Run(new LabelKernel(pass, block, scratch, labels.AsMemory(next, block.Count)));
            next += block.Count;
        }

        return labels;
    }

    /// <summary>The weight of the cell's rows.</summary>
    public double Weight(int cell) => _statistics[(PerCell * cell) + SizeAt];

    /// <summary>The root-mean-square distance of the cell's rows from its center, and 0 for an empty cell.</summary>
    public double Radius(int cell) => Weight(cell) > 0 ? Math.Sqrt(_statistics[(PerCell * cell) + ScatterAt] / Weight(cell)) : 0;

    /// <summary>The rise in the weighted dissimilarities if the cell's rows had to go to their second-nearest centers.</summary>
    public double RemovalCost(int cell) => _statistics[(PerCell * cell) + RemovalCostAt];

    /// <summary>
    /// The mean over the cell of 1 − nearest / second-nearest dissimilarity. It is near 0 if another center would serve
    /// the rows as well, and NaN for an empty cell.
    /// </summary>
    public double Contrast(int cell) => _statistics[(PerCell * cell) + ContrastAt] / Weight(cell);

    private readonly struct LabelKernel(NearestPass pass, RowBlock block, Panel scratch, Memory<int> labels) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T>
        {
            var cells = pass.Assign<T>(block, scratch).Column(0);
            for (int i = 0; i < labels.Length; i++)
                labels.Span[i] = (int)cells[i];
        }
    }

    private sealed class StatisticsPass(Dissimilarities dissimilarities) : NearestPass(dissimilarities), IPortable
    {
        public object?[] Arguments => [Dissimilarities];

        public override int StatisticsLength => PerCell * Count;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var found = Assign<T>(block, scratch);
            ReadOnlySpan<float> cells = found.Column(0), gaps = found.Column(1), contrasts = found.Column(2), nearest = found.Column(3);
            ReadOnlySpan<float> weights = block.Weights.Values;
            for (int i = 0; i < block.Count; i++)
            {
                var cell = statistics.Slice(PerCell * (int)cells[i], PerCell);
                double weight = weights[i];
                cell[SizeAt] += weight;
                cell[RemovalCostAt] += weight * gaps[i];
                cell[ContrastAt] += weight * contrasts[i];
                cell[ScatterAt] += weight * nearest[i];
            }
        }
    }

    private sealed class MeansPass(Dissimilarities dissimilarities, int centers, WeightedMeans means, bool byMargin) : NearestPass(dissimilarities)
    {
        public override int StatisticsLength => means.Length;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var found = Assign<T>(block, scratch);
            ReadOnlySpan<float> cells = found.Column(0), gaps = found.Column(1), weights = block.Weights.Values;
            var shares = scratch.Slice(0, Count);
            shares.Values.Clear();
            for (int i = 0; i < block.Count; i++)
                shares[i, (int)cells[i]] = byMargin ? weights[i] * gaps[i] : weights[i];
            means.Add<T>(block, shares.Slice(0, centers), statistics);
        }
    }

    private abstract class NearestPass(Dissimilarities dissimilarities) : Pass
    {
        private const int FoundColumns = 4;

        public override int ScratchColumns => dissimilarities.ScratchColumns + FoundColumns;

        protected Dissimilarities Dissimilarities => dissimilarities;

        protected int Count => dissimilarities.Count;

        /// <summary>Gives the columns of <see cref="FindNearest{T}"/>, which lie in the scratch after the distances.</summary>
        public Panel Assign<T>(RowBlock block, Panel scratch) where T : struct, ILanes<T>
        {
            var found = scratch.Slice(dissimilarities.ScratchColumns, FoundColumns);
            dissimilarities.Compute<T>(block, scratch);
            FindNearest<T>(scratch.Slice(0, Count), block.PaddedCount, found);
            return found;
        }

        /// <summary>Writes the nearest center (the first, in a tie), the gap to the next, the contrast, and the distance.</summary>
        [MethodImpl(VectorKernel.HotLoop)]
        private static void FindNearest<T>(Panel distances, int rows, Panel found) where T : struct, ILanes<T>
        {
            ref float d = ref distances.First;
            ref float result = ref found.First;
            for (nint i = 0; i < rows; i += T.Count)
            {
                T nearest = T.Load(in d, i), second = T.Create(float.MaxValue), cell = default, index = default;
                for (nint c = 1; c < distances.Columns; c++)
                {
                    T distance = T.Load(in d, (c * Panel.Height) + i);
                    index += T.Create(1);
                    cell = T.IfLess(distance, nearest, index, cell);
                    second = T.Min(second, T.Max(nearest, distance));
                    nearest = T.Min(nearest, distance);
                }

                T gap = second - nearest;
                cell.Store(ref result, i);
                gap.Store(ref result, Panel.Height + i);
                T.IfEqual(gap, default, default, gap / second).Store(ref result, (2 * Panel.Height) + i);
                nearest.Store(ref result, (3 * Panel.Height) + i);
            }
        }
    }
}
