using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Converts rows that are stored without their zeros to the sparse blocks that passes run on.</summary>
internal static class SparseRows
{
    /// <summary>Whether rows with this number of features, and this average number of stored values, should be kept sparse.</summary>
    public static bool ShouldBeSparse(int dimensions, double valuesPerRow) =>
        dimensions >= SparseBlockBuilder.FewestFeatures && valuesPerRow * StoredRow.LeastSparsityToDropZeros <= dimensions;

    /// <summary>
    /// Chooses working units for one or more finite rows, and returns the rows as sparse blocks in those units.
    /// <paramref name="getWeight"/> returns the weight of the row with a given index.
    /// </summary>
    public static (HeldRows Rows, WorkingUnits Units) ToBlocks(IReadOnlyList<StoredRow> rows, Func<int, double> getWeight)
    {
        double[] origin = [.. Enumerable.Repeat(double.NaN, rows[0].Row.Length)];
        var builder = new SparseBlockBuilder(origin, isWeighted: true);
        List<UnscaledBlock> blocks = [];
        for (int i = 0; i < rows.Count; i++)
        {
            builder.Add(StoredRow.WithoutZeros(rows[i].Row).Row, getWeight(i), hasMissing: false);
            if (builder.Count == Panel.Height || i == rows.Count - 1)
                blocks.Add(builder.Build(Panel.Unaligned));
        }

        var statistics = blocks.Aggregate(default(RowStatistics), (sum, block) => sum.Plus(RowStatistics.Of(block)));
        var units = statistics.ChooseUnits(origin);
        return (new(blocks.ConvertAll(block => block.RescaleTo(units)), origin.Length), units);
    }
}
