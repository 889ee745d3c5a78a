using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Rows that are held in this process's memory, as opposed to being streamed or in shards. A sample is always held, so code that visits
/// individual rows takes this type.
/// </summary>
internal sealed class HeldRows(IReadOnlyList<RowBlock> blocks, int dimensions) : LocalRows(RowSetShape.Of(blocks, dimensions))
{
    public override IReadOnlyList<RowBlock> Blocks => blocks;

    public override bool IsHeld => true;

    public override HeldRows HoldAll() => this;

    /// <summary>
    /// Returns the weighted median of each feature (1 x features) in working units, or 0 for a feature that is NaN in every row.
    /// </summary>
    public Matrix Medians()
    {
        // A sparse feature's median is 0 unless the rows that store it have about half of the weight, so rare features are skipped:
        // those with less than a third. For dense rows these sums stay 0, and no feature is skipped.
        var (medians, storedWeights, total) = (new Matrix(1, Dimensions), new double[Dimensions], 0.0);
        foreach (var block in Blocks.OfType<SparseBlock>())
        {
            for (int i = 0; i < block.Count; i++)
            {
                total += block.Weights[i, 0];
                foreach (int j in block.Values.IndicesOf(i))
                    storedWeights[j] += block.Weights[i, 0];
            }
        }

        foreach (int j in Enumerable.Range(0, Dimensions).Where(j => 3 * storedWeights[j] >= total))
            medians[0][j] = CollectValues(block => block.GetFeature(j))?.Quantile(0.5) ?? 0;
        return medians;
    }

    /// <summary>
    /// Collects one value from each row, with the row's weight. NaN is left out, and the result is null if every value is NaN.
    /// </summary>
    /// <param name="getColumn">Returns the values of a block's rows, as a panel of one column.</param>
    public WeightedValues? CollectValues(Func<RowBlock, Panel> getColumn)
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
