using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>Squared distances in proportion to each cluster's scale. The least is the row's largest typicality.</summary>
internal sealed class ScaledDistances(Matrix centers, double[] scales) : Dissimilarities
{
    private readonly PackedPoints _centers = new(centers);
    private readonly double _smallest = scales.Min();

    public override object?[] Arguments => [_centers.Points, scales];

    public override int Count => _centers.Count;

    public override int ScratchColumns => _centers.PaddedCount;

    public override void Compute<T>(RowBlock block, Panel scratch)
    {
        block.ComputeDistances<T, Squared>(_centers, scratch);
        for (int c = 0; c < Count; c++)
            TensorPrimitives.Multiply(scratch.Column(c), (float)(_smallest / scales[c]), scratch.Column(c));
    }
}
