using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>
/// One block of a sample, in working units, as a shard sends it to the caller. The block's padding is left out, since it would be most of
/// the block if a shard contributes only a few rows.
/// </summary>
/// <param name="Weights">The weight of each row.</param>
/// <param name="Values">
/// The feature values: column by column (features x rows) if dense, and otherwise as in a <see cref="SparsePanel"/>.
/// </param>
/// <param name="Starts">The index in the values at which each sparse row begins. It is null for dense rows.</param>
/// <param name="Indices">The feature index of each sparse value. It is null for dense rows.</param>
/// <param name="SideLayouts">The layout of each of the block's side columns, such as fuzzy EM's intervals.</param>
/// <param name="SideValues">The values of each side column, row by row.</param>
internal sealed record PackedRows(
    float[] Weights, float[] Values, int[]? Starts, int[]? Indices, SideColumnLayout[] SideLayouts, double[][] SideValues) : IPortable
{
    object?[] IPortable.Arguments => [Weights, Values, Starts, Indices, SideLayouts, SideValues];

    /// <summary>Copies a block's rows, row weights and side columns, without the padding.</summary>
    public static PackedRows Of(RowBlock block)
    {
        float[] weights = [.. block.Weights.Values[..block.Count]];
        SideColumnLayout[] layouts = [.. block.SideColumns.Select(column => column.Layout)];
        double[][] sideValues =
            [.. block.SideColumns.Select(column => Enumerable.Range(0, block.Count).SelectMany(row => column.GetRow(row)).ToArray())];
        if (block is SparseBlock { Values: var sparse })
            return new(weights, [.. sparse.Values], [.. sparse.Starts], [.. sparse.Indices], layouts, sideValues);

        var dense = block.AsDense().Values;
        float[] values = new float[block.Count * dense.Columns];
        for (int j = 0; j < dense.Columns; j++)
            dense.Column(j)[..block.Count].CopyTo(values.AsSpan(j * block.Count));
        return new(weights, values, Starts: null, Indices: null, layouts, sideValues);
    }

    /// <summary>Unpacks the rows and adds them to the sample that the caller is collecting.</summary>
    public void AddTo(RowCollector sample, int dimensions)
    {
        // This temporary block is only a source to copy from. The collector sets the weights and detects missing values itself.
        SideColumnPanel[] sideColumns = [.. SideLayouts.Zip(SideValues, UnpackSideColumn)];
        RowBlock block = Starts is null
            ? new DenseBlock(UnpackDenseValues(dimensions), RowBlock.UnitWeights, Weights.Length, hasMissing: false, sideColumns)
            : new SparseBlock(new(dimensions, Starts, Indices!, Values), RowBlock.UnitWeights, sideColumns);
        for (int i = 0; i < Weights.Length; i++)
            sample.Add(block, i, Weights[i]);
    }

    private Panel UnpackDenseValues(int dimensions)
    {
        var panel = Panel.Unaligned(dimensions);
        for (int j = 0; j < dimensions; j++)
            Values.AsSpan(j * Weights.Length, Weights.Length).CopyTo(panel.Column(j));
        return panel;
    }

    private SideColumnPanel UnpackSideColumn(SideColumnLayout layout, double[] values)
    {
        var panel = new SideColumnPanel(layout);
        for (int i = 0; i < Weights.Length; i++)
            panel.SetRow(i, values.AsSpan(i * layout.Width, layout.Width));
        return panel;
    }
}
