using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Sums the weights of the rows, in working units.</summary>
internal sealed class TotalWeightPass : Pass, IPortable
{
    public object?[] Arguments => [];

    public override int StatisticsLength => 1;

    public override int ScratchColumns => 1;

    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) =>
        WeightedSums.AddTotals<T>(block.Weights, block.PaddedCount, statistics);
}
