using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Rows in this process's memory. A sample is always of this kind, so code that visits single rows takes this type.</summary>
internal sealed class HeldRows(IReadOnlyList<RowBlock> blocks, int dimensions) : LocalRows(RowSetShape.Of(blocks, dimensions))
{
    public override IReadOnlyList<RowBlock> Blocks => blocks;

    public override bool IsHeld => true;

    public override HeldRows HoldAll() => this;

    /// <summary>The weighted median of each feature of a sample, or 0 for one that is always NaN.</summary>
    public Matrix Medians()
    {
        // A sparse feature's median is 0 unless about half of the weight has it.
        var (medians, shares, total) = (new Matrix(1, Dimensions), new double[Dimensions], 0.0);
        foreach (var block in Blocks.OfType<SparseBlock>())
        {
            for (int i = 0; i < block.Count; i++)
            {
                total += block.Weights[i, 0];
                foreach (int j in block.Values.IndicesOf(i))
                    shares[j] += block.Weights[i, 0];
            }
        }

        foreach (int j in Enumerable.Range(0, Dimensions).Where(j => 3 * shares[j] >= total))
            medians[0][j] = Gather(block => block.GetFeature(j))?.Quantile(0.5) ?? 0;
        return medians;
    }

    /// <summary>One value from each row of a sample, with the row's weight. NaN is left out, and null means that all were NaN.</summary>
    /// <param name="getColumn">Gives a block's values, as a panel of one column.</param>
    public WeightedValues? Gather(Func<RowBlock, Panel> getColumn)
    {
        List<float> values = new((int)Count), weights = new((int)Count);
        foreach (var block in Blocks)
        {
            ReadOnlySpan<float> column = getColumn(block).Values, rowWeights = block.Weights.Values;
            for (int i = 0; i < block.Count; i++)
            {
                if (float.IsNaN(column[i]))
                    continue;
                values.Add(column[i]);
                weights.Add(rowWeights[i]);
            }
        }

        return values.Count > 0 ? new([.. values], [.. weights]) : null;
    }
}
