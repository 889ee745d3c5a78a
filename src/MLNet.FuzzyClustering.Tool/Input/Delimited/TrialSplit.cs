using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input.Delimited;

/// <summary>
/// The first records of the file, split at one candidate separator. The records of the width that holds the most digits count as its
/// rows.
/// </summary>
internal sealed class TrialSplit
{
    public TrialSplit(DelimitedSource source, InputSettings settings)
    {
        Source = source;
        try
        {
            foreach (var record in source.Head(settings))
                Head.Add(record);
        }
        catch (StrayQuoteException stray)
        {
            // Under a wrong separator, quotes appear out of place, so this is not yet an error. If the separator is right, the error
            // is thrown again when the rows are read.
            QuoteError = stray;
        }

        var lines = Record.WithoutMetadata(Head);
        var (rows, digits) = lines.GroupBy(record => record.Cells.Length)
            .Select(same => (Rows: same.ToList(), DigitCount: same.Sum(CountDigits)))
            .OrderByDescending(same => (same.DigitCount, same.Rows.Count)).FirstOrDefault(([], 0));
        (Width, DigitCount) = (rows.FirstOrDefault()?.Cells.Length ?? 0, digits);
        IsMostlyRows = 2 * rows.Count > lines.Count(record => record.Line >= rows[0].Line);
        HasHeader = digits > 0 && IsMostlyRows && (CountDigits(rows[0]) == 0 || HasOnlyYears(rows[0]) || FollowsShortHeader(rows[0]));
        IsRegular = QuoteError is null && Width > 1 && rows.Count > 2 && rows.Count == lines.Count;
        IsEven = QuoteError is null && lines.TrueForAll(record => record.Cells.Length == Width || !SeemsRow(record, rows));
        IsMostlyNumbers = 2 * rows.Sum(record => record.NumberCount) > rows.Count * Width;
        HasRunTogetherNumbers = 2 * rows.Count(record => record.Cells.Any(IsSeveralNumbers)) > rows.Count;
        IsAllNumbers = rows.TrueForAll(record => record.Cells.All(cell => NumberParser.IsNumber(cell)));
    }

    public DelimitedSource Source { get; }

    public List<Record> Head { get; } = [];

    public ToolException? QuoteError { get; }

    public int Width { get; }

    /// <summary>The number of digits in those cells of the rows that are numbers.</summary>
    public long DigitCount { get; }

    /// <summary>Whether most lines, from the first of the rows on, have the rows' width.</summary>
    public bool IsMostlyRows { get; }

    /// <summary>Whether most lines are rows, and the first of them has no numbers other than years.</summary>
    public bool HasHeader { get; }

    /// <summary>Whether every line has the same number of cells, and more than one.</summary>
    public bool IsRegular { get; }

    public bool IsAllNumbers { get; }

    public bool IsMostlyNumbers { get; }

    /// <summary>Whether most rows have a cell of numbers with white space between them, as "1,5 2,5" has between its commas.</summary>
    public bool HasRunTogetherNumbers { get; }

    /// <summary>Whether the quotes are in place, and every record that seems to be a row has the rows' width.</summary>
    public bool IsEven { get; }

    public bool IsTable => Width > 1 && DigitCount > 0;

    /// <summary>Whether a record has a number, and either stands among the rows or is not mostly words, as a note with a year is.</summary>
    private static bool SeemsRow(Record record, List<Record> rows) => record.NumberCount is > 0 and var numbers
        && (2 * numbers >= record.FilledCount || (record.Line > rows[0].Line && record.Line < rows[^1].Line));

    /// <summary>Whether names with spaces in them stand above the row, with none for its first cell, as pandas prints a table.</summary>
    private bool FollowsShortHeader(Record row) => Source.Separator == DelimitedSource.Gap
        && Head.Exists(above => above.Line == row.Line - 1 && above.NumberCount == 0 && above.Cells.Length == Width - 1 && Width > 2);

    private static bool IsSeveralNumbers(string cell) => NumberParser.IsText(cell)
        && cell.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [_, _, ..] parts
        && parts.All(part => NumberParser.IsNumber(part));

    private static bool HasOnlyYears(Record record) => record.NumberCount > 1
        && record.Cells.All(cell => !NumberParser.IsNumber(cell) || (int.TryParse(cell, out int year) && NumberPatterns.IsYear(year)));

    private static long CountDigits(Record record) =>
        record.Cells.Where(cell => NumberParser.IsNumber(cell)).Sum(cell => (long)cell.Count(char.IsAsciiDigit));
}
