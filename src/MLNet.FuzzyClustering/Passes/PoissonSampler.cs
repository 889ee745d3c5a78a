using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Includes each row independently with its own probability, and divides the row's weight by that probability. A row's random number
/// depends only on the seed and the row's position. <see cref="CoresetSampler"/> chooses the parameters.
/// </summary>
/// <param name="mean">The mean of all the rows, in working units.</param>
/// <param name="perWeight">The probability for each unit of a row's weight.</param>
/// <param name="perScatter">The additional probability for each unit of a row's weighted squared distance to the mean.</param>
/// <param name="required">The positions of the rows that are always included, in ascending order.</param>
/// <param name="seed">Determines the random number of every row.</param>
internal sealed class PoissonSampler(PackedPoints mean, double perWeight, double perScatter, long[] required, long seed) : RowSampler
{
    public override object?[] Arguments => [mean, perWeight, perScatter, required, seed];

    protected override int ScratchColumns => mean.PaddedCount;

    [MethodImpl(VectorKernel.HotLoop)]
    protected override void Weigh(RowBlock block, long position, Panel scratch, Span<float> weights)
    {
        if (perScatter > 0)
            block.ComputeDistances(mean, scratch);
        ReadOnlySpan<float> own = block.Weights.Values, distances = scratch.Column(0);
        int next = Array.BinarySearch(required, position);
        next = next < 0 ? ~next : next;
        for (int i = 0; i < weights.Length; i++, position++)
        {
            double probability = own[i] * (perWeight + (perScatter > 0 ? perScatter * distances[i] : 0));
            if (next < required.Length && required[next] == position)
                (probability, next) = (1, next + 1);
            weights[i] = UniformAt(position) < probability ? (float)(own[i] / Math.Min(probability, 1)) : float.NaN;
        }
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
