using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>What the user should know of a file's rows, by line.</summary>
internal static class RowWarnings
{
    public static IEnumerable<string> Find(Table table, IEnumerable<Column> used)
    {
        var gappy = used.Distinct().Where(column => column.Count(CellKind.Missing) > 0).ToList();
        if (gappy.MinBy(column => column.First(CellKind.Missing)!.Line) is { } first)
        {
            long cells = gappy.Sum(column => (long)column.Count(CellKind.Missing));
            yield return $"{Words.Count(cells, "value")} {(cells == 1 ? "is" : "are")} missing, in "
                + $"{Words.List(gappy.Select(column => Words.Quote(column.Name)), longest: 5)}. "
                + $"The first is on line {first.First(CellKind.Missing)!.Line}.";
        }

        if (table.Total is { } total && table.RowCount > 1)
        {
            yield return $"The last row, on line {total.Line}, says {Words.Quote(total.Text)}. If it sums up the others, leave it out "
                + $"with --data-lines {table.Layout.FirstLine}..{total.Line - 1}.";
        }
    }
}
