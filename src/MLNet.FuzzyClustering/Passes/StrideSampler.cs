using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Takes evenly spaced rows, each with a weight of 1, for questions about numbers of rows and not about their weights.</summary>
/// <param name="stride">The distance between the positions of two rows that are taken.</param>
internal sealed class StrideSampler(long stride) : RowSampler
{
    public override object?[] Arguments => [stride];

    protected override int ScratchColumns => 1;

    protected override void Weigh(RowBlock block, long position, Panel scratch, Span<float> weights)
    {
        for (int i = 0; i < weights.Length; i++)
            weights[i] = (position + i) % stride == 0 ? 1 : float.NaN;
    }
}
