using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>Draws a small weighted set of rows whose objective estimates that of all the rows.</summary>
/// <remarks>
/// Half of a row's chance comes from its weight and half from its weighted squared distance to the mean, as in the lightweight
/// coresets of Bachem, Lucic and Krause (2018). A uniform sample would miss a small cluster far from the rest.
/// </remarks>
internal static class RowSampler
{
    /// <param name="rows">The rows to draw from.</param>
    /// <param name="size">The expected number of rows drawn.</param>
    /// <param name="required">The positions of rows that are taken for certain.</param>
    /// <param name="random">The source of chance.</param>
    /// <param name="runner">Runs the passes.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public static RowSet Draw(RowSet rows, int size, IEnumerable<long> required, Random random, PassRunner runner)
    {
        var mean = new PackedPoints(RowMean.Of(rows, runner));
        double[] totals = runner.Run(new ScatterPass(mean), rows);
        double perWeight = size / (2 * totals[0]), perScatter = totals[1] > 0 ? size / (2 * totals[1]) : 0;

        var certain = new Queue<long>(required.Order());
        var sample = new RowCollector(rows.Dimensions);
        var scratch = Panel.Aligned(mean.PaddedCount);
        long position = 0;

        // Rows are drawn where the running sum of the chances passes a mark, with one mark at random in each unit of it.
        // That takes a random number for each row drawn, not for each row seen.
        double sum = 0, mark = random.NextDouble();
        foreach (var block in rows.Blocks)
        {
            runner.Cancellation.ThrowIfCancellationRequested();
            block.ComputeDistances(mean, scratch);
            ReadOnlySpan<float> weights = block.Weights.Values, distances = scratch.Column(0);
            for (int i = 0; i < block.Count; i++, position++)
            {
                double chance = weights[i] * (perWeight + (perScatter * distances[i]));
                bool isRequired = certain.Count > 0 && certain.Peek() == position;
                if (isRequired)
                    certain.Dequeue();
                if (isRequired || chance >= 1)
                {
                    sample.Add(block, i, weights[i]);
                    continue;
                }

                for (sum += chance; sum > mark; mark = Math.Floor(mark) + 1 + random.NextDouble())
                    sample.Add(block, i, (float)(weights[i] / chance));
            }
        }

        return sample.Finish();
    }

    /// <summary>Gives the total weight, and the weighted squared distances to a point.</summary>
    private sealed class ScatterPass(PackedPoints point) : Pass
    {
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
