using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Brings a sample that is held without its zeros to the sparse kernels.</summary>
internal static class SparseRows
{
    /// <summary>Whether rows of this width, which store so many values on average, are better kept without their zeros.</summary>
    public static bool Suit(int dimensions, double valuesPerRow) =>
        dimensions >= SparseBlockBuilder.FewestFeatures && valuesPerRow * StoredRow.LeastSparsity <= dimensions;

    /// <summary>Blocks of one or more finite rows, in working units of their own.</summary>
    public static (HeldRows Rows, WorkingUnits Units) ToBlocks(IReadOnlyList<StoredRow> rows, Func<int, double> getWeight)
    {
        double[] origin = [.. Enumerable.Repeat(double.NaN, rows[0].Row.Length)];
        var builder = new SparseBlockBuilder(origin, isWeighted: true);
        List<UnscaledBlock> blocks = [];
        for (int i = 0; i < rows.Count; i++)
        {
            builder.Add(StoredRow.WithoutZeros(rows[i].Row).Row, getWeight(i), hasMissing: false);
            if (builder.Count == Panel.Height || i == rows.Count - 1)
                blocks.Add(builder.Build(Panel.Transient));
        }

        var tally = blocks.Aggregate(default(RowStatistics), (sum, block) => sum.Plus(RowStatistics.Of(block)));
        var units = tally.ChooseUnits(origin);
        return (new(blocks.ConvertAll(block => block.MoveTo(units)), origin.Length), units);
    }
}
