using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>What the user should know of a file's rows, by line.</summary>
internal static class RowWarnings
{
    private const int FewestSummed = 4;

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

        int last = table.RowCount - 1;
        var (line, sign) = table.Total is { } total ? (total.Line, $"says {Words.Quote(total.Text)}")
            : last >= FewestSummed && used.All(column => IsSum(column, last)) ? (table.LineOf(last), "is the sum of the other rows")
            : (0, "");
        if (line > table.Layout.FirstLine)
            yield return $"Line {line} {sign}. If the data ends above it, give --data-lines {table.Layout.FirstLine}..{line - 1}.";
    }

    private static bool IsSum(Column column, int last)
    {
        double sum = 0;
        for (int row = 0; row < last; row++)
            sum += double.IsNaN(column[row]) ? 0 : column[row];
        return sum != 0 && Math.Abs(column[last] - sum) <= 1e-4 * Math.Abs(sum);
    }
}
