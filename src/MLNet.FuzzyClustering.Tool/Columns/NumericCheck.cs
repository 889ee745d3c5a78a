using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>Refuses a column whose numbers are to be used if any of its cells could be misread.</summary>
internal static class NumericCheck
{
    /// <param name="table">The table.</param>
    /// <param name="column">Its column.</param>
    /// <param name="canIgnore">Whether <c>--ignore</c> is a cure.</param>
    /// <param name="isLimit">Whether the column bounds an imprecise value, and so may be infinite.</param>
    public static void Require(Table table, Column column, bool canIgnore, bool isLimit = false)
    {
        ToolException Fault(Example cell, string fault, params string[] cures)
        {
            string[] ignore = canIgnore ? [$"leave the column out with --ignore {Words.Quote(column.Name)}"] : [];
            return new($"{table.Locate(cell.Line, column)}: {Words.Quote(cell.Text)} {fault}. {Words.List([.. cures, .. ignore], "or")}.");
        }

        string Others(CellKind kind) => column.Count(kind) > 1 ? $" (the first of {column.Count(kind):N0} such cells)" : "";
        static string AsMissing(Example cell) => $"count it as missing with --na {Words.Quote(cell.Text)}";
        var (mark, other) = table.Mark == '.' ? ("point", "comma") : ("comma", "point");

        if (column.First(CellKind.Text) is { } text)
        {
            string[] skip = text.Line == table.Layout.FirstLine ? [$"start below it with --data-lines {text.Line + 1}.."] : [];
            throw Fault(text, $"is not a number{Others(CellKind.Text)}", ["Correct it", .. skip, AsMissing(text)]);
        }

        if (column.First(CellKind.OtherMark) is { } marked)
        {
            string fault = $"is not a number with a decimal {mark}, which the file was read with{Others(CellKind.OtherMark)}";
            throw Fault(marked, fault, "Correct it", $"give --decimal {other}");
        }

        if (FindUnclear(table, column) is { } unclear)
            throw Fault(unclear, "could have a decimal mark or a thousands mark", "Correct it", "give --decimal point or comma");
        if (!isLimit && column.First(CellKind.Infinite) is { } infinite)
            throw Fault(infinite, "is infinite", "Correct it", AsMissing(infinite));
        if (column.Units is ({ } first, { } differing))
            throw Fault(differing, $"is not in the unit of {Words.Quote(first.Text)} on line {first.Line}", "Write them alike");
    }

    public static void RequireComplete(Table table, IEnumerable<Column> columns)
    {
        if (columns.MinBy(column => column.First(CellKind.Missing)?.Line) is { } gappy && gappy.First(CellKind.Missing) is { } cell)
            throw new ToolException($"{table.Locate(cell.Line, gappy)}: the value is missing. Fill it in, or leave out --missing fail.");
    }

    public static void RequireTrapezoids(Table table, Feature feature)
    {
        for (int row = 0; row < table.RowCount && !feature.IsPrecise; row++)
        {
            if (feature.FindFault(row) is { } fault)
            {
                throw new ToolException($"{table.Name}, line {table.LineOf(row)}: the columns "
                    + $"{Words.List(feature.Columns.Select(column => Words.Quote(column.Name)))} {fault}.");
            }
        }
    }

    /// <summary>The column that <c>--weight</c> names, or null.</summary>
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

    private static Example? FindUnclear(Table table, Column column)
    {
        if (table.IsMarkGiven)
            return null;

        // Among 5.1 and 4.9, a lone 5,100 is more likely a slip than five thousand. A workbook's own numbers are no evidence at all.
        bool hasDecimals = column.Count(CellKind.Marked) + column.Count(CellKind.MaybeGrouped) > 0;
        bool isDoubtful = column.Count(CellKind.Grouped) == 0 && (hasDecimals || !table.IsMarkKnown || table.Source is WorkbookSource);
        return (isDoubtful ? column.First(CellKind.MaybeMarked) : null)
            ?? (table.IsMarkKnown || table.Source.ImpliesMark ? null : column.First(CellKind.MaybeGrouped));
    }
}
