using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Includes each row independently with its own probability, and divides the row's weight by that probability. A row's random number
/// depends only on the seed and the row's position, so the same rows are drawn however the data is split into shards.
/// <see cref="CoresetSampler"/> chooses the parameters.
/// </summary>
/// <param name="mean">The mean of all the rows, in working units.</param>
/// <param name="perWeight">The probability for each unit of a row's weight.</param>
/// <param name="perScatter">The additional probability for each unit of a row's weighted squared distance to the mean.</param>
/// <param name="required">The positions of the rows that are always included, in ascending order.</param>
/// <param name="seed">Determines the random number of every row.</param>
internal sealed class PoissonSampler(PackedPoints mean, double perWeight, double perScatter, long[] required, long seed) : IPortable
{
    public object?[] Arguments => [mean, perWeight, perScatter, required, seed];

    /// <summary>Copies the rows that are drawn into memory, with their new weights.</summary>
    /// <param name="rows">All the rows, or a consecutive part of them such as one shard.</param>
    /// <param name="firstPosition">The position of the first of these rows among all the rows.</param>
    /// <param name="cancellation">Stops the draw.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public HeldRows Draw(LocalRows rows, long firstPosition, CancellationToken cancellation)
    {
        var pendingRequired = new Queue<long>(required.SkipWhile(earlier => earlier < firstPosition));
        var (sample, scratch, position) = (new RowCollector(rows.Dimensions), Panel.Aligned(mean.PaddedCount), firstPosition);
        foreach (var block in rows.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            block.ComputeDistances(mean, scratch);
            ReadOnlySpan<float> weights = block.Weights.Values, distances = scratch.Column(0);
            for (int i = 0; i < block.Count; i++, position++)
            {
                double probability = weights[i] * (perWeight + (perScatter * distances[i]));
                if (pendingRequired.Count > 0 && pendingRequired.Peek() == position)
                    (probability, _) = (1, pendingRequired.Dequeue());
                if (UniformAt(position) < probability)
                    sample.Add(block, i, (float)(weights[i] / Math.Min(probability, 1)));
            }
        }

        return new(sample.Finish(), rows.Dimensions);
    }

    /// <summary>
    /// Returns the random number of the row at a position, uniform in [0, 1). It uses the SplitMix64 generator, which can jump to any place
    /// in its stream.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UniformAt(long position)
    {
        ulong bits = (ulong)seed + ((ulong)position * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (long)((bits ^ (bits >> 31)) >> 11) * (1.0 / (1L << 53));
    }
}
