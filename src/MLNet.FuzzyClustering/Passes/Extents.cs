using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// The least and greatest stored value of each feature, in working units. They are +∞ and −∞ for a feature that has no value.
/// </summary>
internal sealed record Extents(double[] Least, double[] Greatest)
{
    /// <summary>Finds the extents in one pass. NaN and values outside the given limits are ignored.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="runner">Runs the pass.</param>
    /// <param name="lower">For each feature, the least value that is considered, or null for no lower limit.</param>
    /// <param name="upper">For each feature, the greatest value that is considered, or null for no upper limit.</param>
    public static Extents Of(RowSet rows, PassRunner runner, double[]? lower = null, double[]? upper = null)
    {
        double[] statistics = rows.RunPass(new ExtentsPass(rows.Dimensions, lower, upper), runner);
        // The last statistic is a flag, and is dropped.
        return new(statistics[..rows.Dimensions], statistics[rows.Dimensions..^1]);
    }

    /// <summary>
    /// The statistics are the least value of each feature, then the greatest value of each, and last a flag of 1. The flag distinguishes
    /// real extents from the all-zero statistics that stand for no rows.
    /// </summary>
    private sealed class ExtentsPass(int dimensions, double[]? lower, double[]? upper) : Pass, IPortable
    {
        public object?[] Arguments => [dimensions, lower, upper];

        public override int StatisticsLength => (2 * dimensions) + 1;

        public override int ScratchColumns => 1;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            InitializeIfEmpty(statistics);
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
            InitializeIfEmpty(total);
            for (int j = 0; j < dimensions && later[^1] > 0; j++)
                (total[j], total[dimensions + j]) = (Math.Min(total[j], later[j]), Math.Max(total[dimensions + j], later[dimensions + j]));
        }

        private void InitializeIfEmpty(Span<double> statistics)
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
