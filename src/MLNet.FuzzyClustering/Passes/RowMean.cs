using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Computes the mean of all the rows in one pass, for sampling and seeding.</summary>
internal static class RowMean
{
    /// <summary>Returns the weighted mean of the rows (1 x features), in working units.</summary>
    public static Matrix Of(RowSet rows, PassRunner runner)
    {
        var means = new WeightedMeans(1, rows);
        return means.ComputeMeans(rows.RunPass(new MeanPass(means), runner), new Matrix(1, rows.Dimensions));
    }

    private sealed class MeanPass(WeightedMeans means) : Pass, IPortable
    {
        public object?[] Arguments => [means];

        public override int StatisticsLength => means.Length;

        public override int ScratchColumns => 1;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) =>
            means.Add<T>(block, block.Weights, statistics);
    }
}
