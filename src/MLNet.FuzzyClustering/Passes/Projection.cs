using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Maps the rows of a sample linearly to other coordinates.</summary>
internal static class Projection
{
    /// <summary>
    /// Returns each row's products with the axes (axes x features), as dense rows with the same weights and side columns.
    /// </summary>
    public static HeldRows Apply(Matrix axes, HeldRows sample, PassRunner runner)
    {
        var (points, blocks) = (new PackedPoints(axes), new RowBlock[sample.Blocks.Count]);
        runner.ForEach(blocks.Length, scratchColumns: 1, (b, _) =>
        {
            var (block, coordinates) = (sample.Blocks[b], Panel.Aligned(points.PaddedCount));
            VectorKernel.Run(new ProductKernel(block, points, coordinates));
            blocks[b] =
                new DenseBlock(coordinates.Slice(0, axes.Rows), block.Weights, block.Count, hasMissing: false, [.. block.SideColumns]);
        });
        return new(blocks, axes.Rows);
    }

    private readonly struct ProductKernel(RowBlock block, PackedPoints points, Panel products) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T> => block.ComputeProducts<T>(points, products);
    }
}
