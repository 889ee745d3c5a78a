using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Input.Workbooks;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// Validates the columns whose numbers are about to be used. Each check throws a <see cref="ToolException"/> that says what to correct.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="used">All columns that are read as numbers. A flag is advised only if it cures the same fault in all of them.</param>
internal sealed class NumericCheck(Table table, List<Column> used)
{
    // More texts than this in columns of numbers are not all words for a missing value.
    private const int MaxMissingTexts = 5;

    /// <summary>Whether an error may advise leaving columns out with <c>--ignore</c>.</summary>
    public bool CanIgnore { get; init; }

    /// <summary>Whether an error may advise using columns as text with <c>--categorical</c>.</summary>
    public bool CanBeCategory { get; init; }

    /// <summary>Throws if any cell of the column is not a number or could be misread.</summary>
    /// <param name="column">The column to check.</param>
    /// <param name="isBound">Whether the column is a bound of an imprecise value, and so may be infinite.</param>
    public void Require(Column column, bool isBound = false)
    {
        ToolException CellError(ExampleCell cell, string fault, params string?[] cures) =>
            new($"{table.Locate(cell.Line, column)}: {Words.Quote(cell.Text)} {fault}. "
                + $"{Words.List(cures.Append(AdviseIgnoring()).OfType<string>(), "or")}.");

        string CountRemark(CellKind kind) => column.Count(kind) > 1 ? $" (the first of {column.Count(kind):N0} such cells)" : "";
        var (mark, other) = table.DecimalMark == '.' ? ("point", "comma") : ("comma", "point");

        if (column.First(CellKind.Text) is { } text)
        {
            var faulty = used.FindAll(each => each.Count(CellKind.Text) > 0);
            throw CellError(
                text, $"is not a number{CountRemark(CellKind.Text)}", "Correct it", AdviseSkipping(faulty), AdviseMissing(),
                CanBeCategory ? $"take the cells as categories with {NameInFlag("--categorical", faulty)}" : null);
        }

        if (column.First(CellKind.OtherDecimalMark) is { } marked)
        {
            string fault = $"is not a number with a decimal {mark}, which the file was read with{CountRemark(CellKind.OtherDecimalMark)}";
            bool needsThisMark = used.Exists(each => each.Count(CellKind.DecimalMark) + each.Count(CellKind.ThousandsMark) > 0);
            throw CellError(marked, fault, "Correct it", needsThisMark ? null : $"give --decimal {other}");
        }

        if (FindAmbiguousCell(column) is { } ambiguous)
        {
            throw CellError(
                ambiguous, "could have a decimal mark or a thousands mark", "Correct it", $"give --decimal {mark}",
                table.IsMarkKnown && table.Source is not WorkbookSource ? null : $"give --decimal {other}");
        }

        if (!isBound && column.First(CellKind.Infinite) is { } infinite)
            throw CellError(infinite, "is infinite", "Correct it", AdviseMissing());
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
        new NumericCheck(table, [column]).Require(column);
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

    /// <summary>Writes a flag with the columns' names, or with their numbers where a name cannot be shown in full.</summary>
    private static string NameInFlag(string flag, List<Column> columns) =>
        Advice.Flag(flag, columns.ConvertAll(column => Advice.CanQuote(column.Name) ? column.Name : $"{column.Index + 1}"));

    /// <summary>Advises <c>--ignore</c> for every column with a faulty cell, unless that leaves too little.</summary>
    private string? AdviseIgnoring()
    {
        var faulty = used.FindAll(column => column.InvalidCount + column.Count(CellKind.Infinite) > 0
            || FindAmbiguousCell(column) is not null || column.UnitExamples.Differing is not null);
        return CanIgnore && faulty.Count < used.Count && faulty.Count <= Advice.MaxListedLines
            ? $"leave {(faulty is [_] ? "the column" : "such columns")} out with {NameInFlag("--ignore", faulty)}"
            : null;
    }

    /// <summary>
    /// Advises <c>--na</c> with every text and infinity in the used columns, if those are few and none is a column's name.
    /// </summary>
    private string? AdviseMissing()
    {
        string[] texts = [.. used.SelectMany(column => column.DistinctTexts.Concat(column.InfiniteTexts)).Distinct()];
        return texts.Length <= MaxMissingTexts && Array.TrueForAll(texts, Advice.CanQuote)
            && !used.Exists(column => texts.Contains(column.Name))
            ? $"count {(texts is [_] ? "it" : "such cells")} as missing with {Advice.Flag("--na", texts)}"
            : null;
    }

    /// <summary>Advises <c>--skip-lines</c> if all text is on a few lines that have no number, as a repeated header has none.</summary>
    private string? AdviseSkipping(List<Column> faulty)
    {
        int[] lines = [.. faulty.SelectMany(column => column.FirstTexts).Select(cell => cell.Line).Distinct()];

        // A faulty row may have no number either: if there is one column of numbers, or if its cells are like "<5" or "12E".
        bool mayBeHeaders = faulty.TrueForAll(column =>
            column.DistinctTexts.All(text => text == column.Name || (used.Count > 1 && char.IsLetter(text[0]))));
        return mayBeHeaders && lines.Length <= Advice.MaxListedLines
            && lines.Select(table.RowOn).All(row => used.TrueForAll(each => double.IsNaN(each[row])))
            ? $"leave {(lines is [_] ? "the line" : "such lines")} out with {Advice.SkipLines(lines)}"
            : null;
    }

    /// <summary>
    /// Returns a cell whose point or comma could be either a decimal mark or a thousands mark, or null if the rest of the file or the
    /// user has settled that.
    /// </summary>
    private ExampleCell? FindAmbiguousCell(Column column)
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
