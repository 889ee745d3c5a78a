using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>The least and greatest stored value of each feature. Where it has none they are +∞ and −∞.</summary>
internal sealed record Extents(double[] Least, double[] Greatest)
{
    /// <param name="rows">The rows.</param>
    /// <param name="runner">Runs the pass.</param>
    /// <param name="lower">For each feature, the least value that counts; null for no limit.</param>
    /// <param name="upper">Likewise the greatest.</param>
    public static Extents Of(RowSet rows, PassRunner runner, double[]? lower = null, double[]? upper = null)
    {
        double[] statistics = runner.Run(new ExtentsPass(rows.Dimensions, lower, upper), rows);
        return new(statistics[..rows.Dimensions], statistics[rows.Dimensions..^1]);
    }

    /// <summary>Gives the least values, the greatest, and then 1, which tells them from the statistics of no rows.</summary>
    private sealed class ExtentsPass(int dimensions, double[]? lower, double[]? upper) : Pass, IPortable
    {
        public object?[] Arguments => [dimensions, lower, upper];

        public override int StatisticsLength => (2 * dimensions) + 1;

        public override int ScratchColumns => 1;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            Begin(statistics);
            if (block is SparseBlock { Values: var sparse })
            {
                for (int k = 0; k < sparse.Values.Length; k++)
                    Include(statistics, sparse.Indices[k], sparse.Values.Slice(k, 1));
                return;
            }

            var dense = block.AsDense().Values;
            for (int j = 0; j < dense.Columns; j++)
                Include(statistics, j, dense.Column(j)[..block.Count]);
        }

        public override void Merge(Span<double> total, ReadOnlySpan<double> later)
        {
            Begin(total);
            for (int j = 0; j < dimensions && later[^1] > 0; j++)
                (total[j], total[dimensions + j]) = (Math.Min(total[j], later[j]), Math.Max(total[dimensions + j], later[dimensions + j]));
        }

        private void Begin(Span<double> statistics)
        {
            if (statistics[^1] > 0)
                return;
            statistics[..dimensions].Fill(double.PositiveInfinity);
            statistics[dimensions..].Fill(double.NegativeInfinity);
            statistics[^1] = 1;
        }

        [MethodImpl(VectorKernel.HotLoop)]
        private void Include(Span<double> statistics, int feature, ReadOnlySpan<float> values)
        {
            var (from, to) = (lower?[feature] ?? double.MinValue, upper?[feature] ?? double.MaxValue);
            var (least, greatest) = (statistics[feature], statistics[dimensions + feature]);
            foreach (double value in values)
            {
                if (value >= from && value <= to)
                    (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
            }

            (statistics[feature], statistics[dimensions + feature]) = (least, greatest);
        }
    }
}
