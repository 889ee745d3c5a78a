using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>
/// The dissimilarities by which possibilistic c-means labels rows: each squared distance divided by its cluster's scale, times the smallest
/// scale. A row's least dissimilarity belongs to its largest typicality. The centers and scales are in working units.
/// </summary>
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
