using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>The rows of one block of a sample, without the padding, which for a shard's few rows would be most of it.</summary>
/// <param name="Weights">One for each row.</param>
/// <param name="Values">Feature by feature or, with <paramref name="Starts"/>, as in a <see cref="SparsePanel"/>.</param>
/// <param name="Starts">Null for dense rows.</param>
/// <param name="Indices">Likewise.</param>
/// <param name="Trapezoids">Each row's knots, if it has any.</param>
internal sealed record PackedRows(float[] Weights, float[] Values, int[]? Starts, int[]? Indices, double[][]? Trapezoids) : IPortable
{
    object?[] IPortable.Arguments => [Weights, Values, Starts, Indices, Trapezoids];

    public static PackedRows Of(RowBlock block)
    {
        float[] weights = [.. block.Weights.Values[..block.Count]];
        if (block.Sparse is { } sparse)
            return new(weights, [.. sparse.Values], [.. sparse.Starts], [.. sparse.Indices], Trapezoids: null);

        float[] values = new float[block.Count * block.Values.Columns];
        for (int j = 0; j < block.Values.Columns; j++)
            block.Values.Column(j)[..block.Count].CopyTo(values.AsSpan(j * block.Count));
        double[][]? knots = block.Knots is null ? null : [.. weights.Select((_, i) => block.GetDistinguishingValues(i, values: null))];
        return new(weights, values, Starts: null, Indices: null, knots);
    }

    public void AddTo(RowCollector sample, int dimensions)
    {
        var block = Starts is null ? ToDense(dimensions) : new(new SparsePanel(dimensions, Starts, Indices!, Values), RowBlock.UnitWeights);
        for (int i = 0; i < Weights.Length; i++)
            sample.Add(block, i, Weights[i]);
    }

    /// <summary>Only to be copied from: the collector sees to the weights and the missing values.</summary>
    private RowBlock ToDense(int dimensions)
    {
        var (values, knots) = (Panel.Transient(dimensions), Trapezoids is null ? null : new KnotPanel(dimensions));
        for (int j = 0; j < dimensions; j++)
            Values.AsSpan(j * Weights.Length, Weights.Length).CopyTo(values.Column(j));
        for (int i = 0; i < Trapezoids?.Length; i++)
            knots!.SetRow(i, Trapezoids[i]);
        return new(values, RowBlock.UnitWeights, Weights.Length, hasMissing: false) { Knots = knots };
    }
}
