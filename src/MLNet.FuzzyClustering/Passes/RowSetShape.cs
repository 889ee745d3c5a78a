using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>The size and layout of a <see cref="RowSet"/>, which are known without reading its rows.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Dimensions">The number of features.</param>
/// <param name="HasMissing">Whether any feature value is NaN.</param>
/// <param name="SparseValues">The number of values that the blocks store if they are sparse, and otherwise null.</param>
internal readonly record struct RowSetShape(long Count, int Dimensions, bool HasMissing, long? SparseValues)
{
    public static RowSetShape Of(RowStatistics statistics, int dimensions) =>
        new(statistics.Count, dimensions, statistics.HasMissing, statistics.SparseValues);

    public static RowSetShape Of(IReadOnlyList<RowBlock> blocks, int dimensions) => new(
        blocks.Sum(block => (long)block.Count), dimensions, blocks.Any(block => block.HasMissing),
        blocks is [SparseBlock, ..] ? blocks.Sum(block => (long)block.StoredValues.Length) : null);
}
