using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// Creates the warnings about how the file was read, about its cells, and about a row of totals at its end. They refer to rows by line.
/// </summary>
internal static class RowWarnings
{
    // The last row is tested for being a sum only if at least this many rows are above it.
    private const int MinSummedRows = 4;

    /// <summary>
    /// Returns the warnings that concern the used columns. A table seems to end in totals by a word such as "Total", or by the last row's
    /// numbers. <paramref name="areFilled"/> tells whether missing values are filled in.
    /// </summary>
    public static IEnumerable<string> Find(Table table, IEnumerable<Column> used, bool areFilled = false)
    {
        foreach (string warning in table.Warnings.Concat(WarnOfCells(table, [.. used.Distinct()])))
            yield return warning;

        var incomplete = used.Distinct().Where(column => column.Missing.Count > 0).ToList();
        if (incomplete.Count > 0)
        {
            long cells = incomplete.Sum(column => (long)column.Missing.Count);
            yield return $"{Words.Count(cells, "value")} {(cells == 1 ? "is" : "are")} missing, in "
                + $"{Names(incomplete)}. "
                + $"The first is on line {incomplete.Min(column => column.Missing.FirstLine)}."
                + DescribeErrors(incomplete)
                + (areFilled ? " They are filled in with their columns' means. To leave those rows out, give --missing skip." : "");
        }

        var numeric = used.Where(column => column.Texts is null).ToList();
        int last = table.RowCount - 1;
        var (line, evidence) = table.TotalRow is { } total ? (total.Line, $"says {Words.Quote(total.Text)}")
            : last >= MinSummedRows && numeric.Count > 0 && numeric.All(column => IsSum(column, last))
                ? (table.LineOf(last), "is the sum of the other rows")
            : (0, "");
        if (line > table.Layout.FirstLine)
            yield return $"Line {line} {evidence}. If the data ends above it, give --data-lines {table.Layout.FirstLine}..{line - 1}.";
    }

    private static IEnumerable<string> WarnOfCells(Table table, List<Column> used)
    {
        if (table.Columns.DescribeUncalculated() is { } uncalculated)
            yield return uncalculated;
        if (!table.SkipsHidden && used.FindAll(column => column.IsHidden) is [_, ..] hidden)
            yield return $"The sheet hides {Names(hidden)} among the used columns. To leave out what is hidden, give --skip-hidden.";

        var flagged = used.FindAll(column => column is { Texts: null, Flagged.Count: > 0 });
        if (flagged.Select(column => column.Flagged.First!).MinBy(cell => cell.Line) is { } first)
        {
            yield return $"The flag after {Words.Count(flagged.Sum(column => (long)column.Flagged.Count), "number")} is dropped, in "
                + $"{Names(flagged)}, as in {Words.Quote(first.Text)} on line {first.Line}.";
        }
    }

    private static string Names(List<Column> columns) => Words.List(columns.Select(column => Words.Quote(column.Name)), maxItems: 5);

    private static string DescribeErrors(List<Column> columns) =>
        columns.Select(column => column.Errors.First).OfType<ExampleCell>().MinBy(cell => cell.Line) is not { } first ? ""
            : $" That includes {Words.Count(columns.Sum(column => (long)column.Errors.Count), "failed formula")}, such as "
                + $"{Words.Quote(first.Text)} on line {first.Line}.";

    /// <summary>Whether the column's value in row <paramref name="last"/> is the nonzero sum of those above it, to within 0.01%.</summary>
    private static bool IsSum(Column column, int last)
    {
        double sum = 0;
        for (int row = 0; row < last; row++)
            sum += double.IsNaN(column[row]) ? 0 : column[row];
        return sum != 0 && Math.Abs(column[last] - sum) <= 1e-4 * Math.Abs(sum);
    }
}
