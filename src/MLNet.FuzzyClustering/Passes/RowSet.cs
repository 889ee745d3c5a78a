using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Rows to train on, as blocks that come in the same order every time.</summary>
/// <param name="Blocks">A list, a sequence that reads the source again each time it is enumerated, or a stand-in for shards.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Dimensions">The number of features.</param>
/// <param name="HasMissing">Whether any value is NaN.</param>
/// <param name="SparseValues">The number of values that the blocks store if they are sparse, and otherwise null.</param>
internal sealed record RowSet(IEnumerable<RowBlock> Blocks, long Count, int Dimensions, bool HasMissing, long? SparseValues = null)
{
    public bool IsSparse => SparseValues is not null;

    /// <summary>Whether the blocks are in this process's memory.</summary>
    public bool IsHeld => Blocks is IReadOnlyList<RowBlock>;

    /// <summary>The values that a kernel visits in the average row.</summary>
    public double ValuesPerRow => (double?)SparseValues / Count ?? Dimensions;

    /// <summary>The weighted median of each feature of a sample, or 0 for one that is always NaN.</summary>
    public Matrix Medians()
    {
        // A sparse feature's median is 0 unless about half of the weight has it.
        var (medians, shares, total) = (new Matrix(1, Dimensions), new double[Dimensions], 0.0);
        foreach (var block in Blocks)
        {
            for (int i = 0; i < block.Sparse?.Rows; i++)
            {
                total += block.Weights[i, 0];
                foreach (int j in block.Sparse.IndicesOf(i))
                    shares[j] += block.Weights[i, 0];
            }
        }

        foreach (int j in Enumerable.Range(0, Dimensions).Where(j => 3 * shares[j] >= total))
            medians[0][j] = Gather(block => block.Sparse?.Column(j) ?? block.Values.Slice(j, 1))?.Quantile(0.5) ?? 0;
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
