using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Takes the rows that are nearly as close to a second center as to their nearest, with their own weights.</summary>
/// <param name="centers">Two or more centers.</param>
/// <param name="margin">A row is taken if its two smallest squared distances differ by less than this.</param>
internal sealed class BorderSampler(PackedPoints centers, double margin) : RowSampler
{
    public override object?[] Arguments => [centers, margin];

    protected override int ScratchColumns => centers.PaddedCount + 3;

    /// <summary>Creates the sampler that takes about the given share of rows like those of the sample.</summary>
    public static BorderSampler Of(Matrix centers, HeldRows sample, double share)
    {
        var probe = new BorderSampler(new(centers), margin: 0);
        var scratch = Panel.Unaligned(probe.ScratchColumns);
        return new(new(centers), sample.CollectValues(block => probe.ComputeMargins(block, scratch))!.Quantile(share));
    }

    protected override void Weigh(RowBlock block, long position, Panel scratch, Span<float> weights)
    {
        ReadOnlySpan<float> margins = ComputeMargins(block, scratch).Values, own = block.Weights.Values;
        for (int i = 0; i < weights.Length; i++)
            weights[i] = margins[i] < margin ? own[i] : float.NaN;
    }

    private Panel ComputeMargins(RowBlock block, Panel scratch)
    {
        block.ComputeDistances(centers, scratch);
        int spare = centers.PaddedCount;
        Span<float> second = scratch.Column(spare), nearest = scratch.Column(spare + 1), larger = scratch.Column(spare + 2);
        scratch.Slice(spare, 2).Values.Fill(float.MaxValue);
        for (int c = 0; c < centers.Count; c++)
        {
            TensorPrimitives.Max(nearest, scratch.Column(c), larger);
            TensorPrimitives.Min(second, larger, second);
            TensorPrimitives.Min(nearest, scratch.Column(c), nearest);
        }

        TensorPrimitives.Subtract(second, nearest, second);
        return scratch.Slice(spare, 1);
    }
}
