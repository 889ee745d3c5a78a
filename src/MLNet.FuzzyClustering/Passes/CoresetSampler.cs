using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Draws the sample on which starts are tried: a small weighted set of rows whose objective estimates that of all the rows.
/// </summary>
/// <remarks>
/// Half of a row's probability comes from its weight and half from its weighted squared distance to the mean, as in the lightweight
/// coresets of Bachem, Lucic and Krause (2018). A uniform sample would miss a small cluster far from the rest.
/// </remarks>
internal static class CoresetSampler
{
    /// <summary>Draws the sample, after one pass for the mean and one for the scatter about it.</summary>
    /// <param name="rows">The rows to draw from.</param>
    /// <param name="size">The expected number of rows drawn.</param>
    /// <param name="required">The positions of the rows that the sample must contain.</param>
    /// <param name="random">Supplies the seed of the draw.</param>
    /// <param name="runner">Runs the passes.</param>
    public static HeldRows Draw(RowSet rows, int size, IEnumerable<long> required, Random random, PassRunner runner)
    {
        var mean = new PackedPoints(RowMean.Of(rows, runner));
        double[] totals = rows.RunPass(new ScatterPass(mean), runner);
        double perWeight = size / (2 * totals[0]), perScatter = totals[1] > 0 ? size / (2 * totals[1]) : 0;
        var sampler = new PoissonSampler(mean, perWeight, perScatter, [.. required.Order()], random.NextInt64());
        return rows.DrawSample(sampler, runner);
    }

    /// <summary>Sums two statistics: the weights of the rows, and their weighted squared distances to a point.</summary>
    private sealed class ScatterPass(PackedPoints point) : Pass, IPortable
    {
        public object?[] Arguments => [point];

        public override int StatisticsLength => 2;

        public override int ScratchColumns => point.PaddedCount;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            block.ComputeDistances<T, Squared>(point, scratch);
            WeightedSums.AddTotals<T>(block.Weights, block.PaddedCount, statistics[..1]);
            statistics[1] += TensorPrimitives.Dot(block.Weights.Values[..block.Count], scratch.Column(0)[..block.Count]);
        }
    }
}
