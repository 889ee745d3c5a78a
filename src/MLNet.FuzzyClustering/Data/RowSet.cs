using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>Rows to train on, as blocks that come in the same order every time.</summary>
/// <param name="Blocks">A list, or a sequence that reads the source again each time it is enumerated.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Dimensions">The number of features.</param>
/// <param name="HasMissing">Whether any value is NaN.</param>
internal sealed record RowSet(IEnumerable<RowBlock> Blocks, long Count, int Dimensions, bool HasMissing)
{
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
