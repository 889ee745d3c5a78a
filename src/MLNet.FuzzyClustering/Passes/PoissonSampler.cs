using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Takes each row with a chance of its own, and divides its weight by that. A row's lot follows from the seed and its position alone,
/// so the same rows are drawn however the data is split into shards.
/// </summary>
/// <param name="mean">The mean of all the rows.</param>
/// <param name="perWeight">The chance for each unit of a row's weight.</param>
/// <param name="perScatter">The further chance for each unit of its weighted squared distance to the mean.</param>
/// <param name="required">The rising positions of rows that are taken for certain.</param>
/// <param name="seed">Decides the lots.</param>
internal sealed class PoissonSampler(PackedPoints mean, double perWeight, double perScatter, long[] required, long seed) : IPortable
{
    public object?[] Arguments => [mean, perWeight, perScatter, required, seed];

    /// <param name="rows">All the rows, or some that follow each other.</param>
    /// <param name="firstPosition">The position of their first among all.</param>
    /// <param name="cancellation">Stops the draw.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public HeldRows Draw(LocalRows rows, long firstPosition, CancellationToken cancellation)
    {
        var certain = new Queue<long>(required.SkipWhile(earlier => earlier < firstPosition));
        var (sample, scratch, position) = (new RowCollector(rows.Dimensions), Panel.Aligned(mean.PaddedCount), firstPosition);
        foreach (var block in rows.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            block.ComputeDistances(mean, scratch);
            ReadOnlySpan<float> weights = block.Weights.Values, distances = scratch.Column(0);
            for (int i = 0; i < block.Count; i++, position++)
            {
                double chance = weights[i] * (perWeight + (perScatter * distances[i]));
                if (certain.Count > 0 && certain.Peek() == position)
                    (chance, _) = (1, certain.Dequeue());
                if (Lot(position) < chance)
                    sample.Add(block, i, (float)(weights[i] / Math.Min(chance, 1)));
            }
        }

        return new(sample.Finish(), rows.Dimensions);
    }

    /// <summary>Uniform in [0, 1). It is the SplitMix64 generator, which can jump to any place in its stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Lot(long position)
    {
        ulong bits = (ulong)seed + ((ulong)position * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (long)((bits ^ (bits >> 31)) >> 11) * (1.0 / (1L << 53));
    }
}
