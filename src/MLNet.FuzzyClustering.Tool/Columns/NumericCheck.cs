using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Input.Workbooks;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// Validates the columns whose numbers are about to be used. Each check throws a <see cref="ToolException"/> that says what to correct.
/// </summary>
internal static class NumericCheck
{
    /// <summary>Throws if any cell of the column is not a number or could be misread.</summary>
    /// <param name="table">The table that holds the column.</param>
    /// <param name="column">The column to check.</param>
    /// <param name="canIgnore">Whether the error may advise leaving the column out with <c>--ignore</c>.</param>
    /// <param name="isBound">Whether the column is a bound of an imprecise value, and so may be infinite.</param>
    /// <param name="canBeCategory">Whether the error may advise using the column as text with <c>--categorical</c>.</param>
    public static void Require(Table table, Column column, bool canIgnore, bool isBound = false, bool canBeCategory = false)
    {
        ToolException CellError(ExampleCell cell, string fault, params string[] advice)
        {
            string[] ignore = canIgnore ? [$"leave the column out with --ignore {Words.Quote(column.Name)}"] : [];
            return new($"{table.Locate(cell.Line, column)}: {Words.Quote(cell.Text)} {fault}. {Words.List([.. advice, .. ignore], "or")}.");
        }

        string CountRemark(CellKind kind) => column.Count(kind) > 1 ? $" (the first of {column.Count(kind):N0} such cells)" : "";
        static string AsMissing(ExampleCell cell) => $"count it as missing with --na {Words.Quote(cell.Text)}";
        var (mark, other) = table.DecimalMark == '.' ? ("point", "comma") : ("comma", "point");

        if (column.First(CellKind.Text) is { } text)
        {
            string[] skip = text.Line == table.Layout.FirstLine ? [$"start below it with --data-lines {text.Line + 1}.."] : [];
            string[] category = canBeCategory ? [$"take the cells as categories with --categorical {Words.Quote(column.Name)}"] : [];
            throw CellError(text, $"is not a number{CountRemark(CellKind.Text)}", ["Correct it", .. skip, AsMissing(text), .. category]);
        }

        if (column.First(CellKind.OtherDecimalMark) is { } marked)
        {
            string fault = $"is not a number with a decimal {mark}, which the file was read with{CountRemark(CellKind.OtherDecimalMark)}";
            throw CellError(marked, fault, "Correct it", $"give --decimal {other}");
        }

        if (FindAmbiguousCell(table, column) is { } ambiguous)
            throw CellError(ambiguous, "could have a decimal mark or a thousands mark", "Correct it", "give --decimal point or comma");
        if (!isBound && column.First(CellKind.Infinite) is { } infinite)
            throw CellError(infinite, "is infinite", "Correct it", AsMissing(infinite));
        if (column.UnitExamples is ({ } first, { } differing))
            throw CellError(differing, $"is not in the unit of {Words.Quote(first.Text)} on line {first.Line}", "Write them alike");
    }

    /// <summary>Throws for the first missing value in any of the columns, as <c>--missing fail</c> asks.</summary>
    public static void RequireComplete(Table table, IEnumerable<Column> columns)
    {
        if (columns.MinBy(column => column.Missing.FirstLine) is { Missing.FirstLine: { } line } incomplete)
            throw new ToolException($"{table.Locate(line, incomplete)}: the value is missing. Fill it in, or leave out --missing fail.");
    }

    /// <summary>Throws for the first row in which the bounds of an imprecise feature do not form a trapezoid.</summary>
    public static void RequireTrapezoids(Table table, Feature feature)
    {
        for (int row = 0; row < table.RowCount && !feature.IsPrecise; row++)
        {
            if (feature.WhyNotTrapezoid(row) is { } fault)
            {
                throw new ToolException($"{table.Name}, line {table.LineOf(row)}: the columns "
                    + $"{Words.List(feature.Columns.Select(column => Words.Quote(column.Name)))} {fault}.");
            }
        }
    }

    /// <summary>
    /// Returns the column that <c>--weight</c> names, or null if the flag was not given. It throws if a weight is missing or negative, or
    /// if all are 0.
    /// </summary>
    public static Column? RequireWeights(Table table, string? name)
    {
        if (name is null)
            return null;
        var column = table.Columns.Get(name, "--weight");
        Require(table, column, canIgnore: false);
        bool isAnyPositive = false;
        for (int row = 0; row < table.RowCount; row++)
        {
            isAnyPositive |= column[row] > 0;
            if (!(column[row] >= 0))
            {
                throw new ToolException($"{table.Locate(table.LineOf(row), column)}: the weight is "
                    + $"{(double.IsNaN(column[row]) ? "missing" : "negative")}. Correct it, or write 0 to leave the row out.");
            }
        }

        return isAnyPositive ? column : throw new ToolException($"{table.Name}: every weight in {Words.Quote(column.Name)} is 0.");
    }

    /// <summary>
    /// Returns a cell whose point or comma could be either a decimal mark or a thousands mark, or null if the rest of the file or the
    /// user has settled that.
    /// </summary>
    private static ExampleCell? FindAmbiguousCell(Table table, Column column)
    {
        if (table.IsMarkGiven)
            return null;

        // Among values such as 5.1 and 4.9, a lone 5,100 is more likely a typing error than five thousand one hundred. A workbook's
        // numeric cells are stored without a decimal mark, so they are no evidence for either mark.
        bool hasDecimals = column.Count(CellKind.DecimalMark) + column.Count(CellKind.AmbiguousDecimalMark) > 0;
        bool isAmbiguous =
            column.Count(CellKind.ThousandsMark) == 0 && (hasDecimals || !table.IsMarkKnown || table.Source is WorkbookSource);
        return (isAmbiguous ? column.First(CellKind.AmbiguousThousandsMark) : null)
            ?? (table.IsMarkKnown || table.Source.ImpliesDecimalMark ? null : column.First(CellKind.AmbiguousDecimalMark));
    }
}
