using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The dissimilarities of the elliptical algorithms: factor * squared Mahalanobis distance + offset, with a factor and an offset for each
/// cluster.
/// </summary>
/// <param name="ellipsoids">The clusters' centers and covariances, which are either all full or all diagonal.</param>
/// <param name="factors">Each cluster's factor, or null if all are 1.</param>
/// <param name="offsets">Each cluster's offset, or null if all are 0. No offset is negative.</param>
internal sealed class EllipticalDistances(Ellipsoid[] ellipsoids, double[]? factors = null, double[]? offsets = null) : Dissimilarities
{
    public override object?[] Arguments => [ellipsoids, factors, offsets];

    public override int Count => ellipsoids.Length;

    public override int ScratchColumns => Count + ellipsoids[0].SpareColumns;

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Compute<T>(RowBlock block, Panel scratch)
    {
        var spare = scratch.Slice(Count, ellipsoids[0].SpareColumns);
        for (int c = 0; c < ellipsoids.Length; c++)
        {
            var column = scratch.Slice(c, 1);
            ellipsoids[c].ComputeDistances<T>(block.AsDense().Values, block.PaddedCount, column, spare);
            T factor = T.Create((float)(factors?[c] ?? 1)), offset = T.Create((float)(offsets?[c] ?? 0));
            ref float first = ref column.First;
            for (nint i = 0; i < block.PaddedCount; i += T.Count)
                T.Min(T.MultiplyAdd(T.Load(in first, i), factor, offset), T.Create(MaximumDissimilarity)).Store(ref first, i);
        }
    }
}
