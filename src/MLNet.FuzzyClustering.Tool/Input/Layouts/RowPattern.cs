namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// What the rows of a file look like: which columns are in use, and which hold numbers. Headers, titles and notes are told from rows by
/// how they differ from it.
/// </summary>
internal sealed class RowPattern
{
    // The lines with numbers are taken for the table if there are this many, and if they are this share of the lines.
    private const int MinNumericLines = 3;
    private const double MinNumericShare = 0.1;

    private readonly NumberParser _parser;
    private readonly HashSet<char> _marksOfRows;

    /// <summary>Learns the pattern from the first records of a file.</summary>
    public RowPattern(List<Record> head, InputSettings settings)
    {
        _parser = new('.', settings.MissingTexts);
        var body = FindTypicalLines(Record.WithoutMetadata(head));
        int width = body.CountBy(record => record.Cells.Length).MaxBy(same => same.Value).Key;
        body.RemoveAll(record => record.Width > width);
        int[] columns = [.. Enumerable.Range(0, body.Max(record => record.Width))];
        UsedColumns = Array.FindAll(columns, column => body.Exists(record => record[column] != ""));

        // Lines with few cells are ignored, so that a note below the data does not make a column look like text.
        var rows = body.FindAll(IsMostlyFilled);
        NumericColumns = Array.FindAll(columns, column => rows.Count(record => IsNumber(record, column)) is > 0 and var numbers
            && numbers >= rows.Count(record => IsText(record, column)));
        HasAdjacentRows = body.Zip(body.Skip(1)).Any(pair => pair.Second.Line == pair.First.Line + 1);

        bool IsRow(Record record) => record.Cells.Length == width && HasOnlyNumbers(record) && !NumericColumns.Contains(0);
        _marksOfRows = [.. head.Where(record => record.Line >= body[0].Line && record.IsMarked && IsRow(record)).Select(row => row[0][0])];
    }

    public int[] UsedColumns { get; }

    public int[] NumericColumns { get; }

    public int[] TextColumns => [.. UsedColumns.Except(NumericColumns)];

    /// <summary>Whether some rows follow each other with no blank line. Only then does a blank line set anything apart.</summary>
    public bool HasAdjacentRows { get; }

    /// <summary>
    /// Whether the record is marked as a comment or as metadata. Where rows have names such as @ann or #1, that mark counts only with a
    /// space after it.
    /// </summary>
    public bool IsMarked(Record record) => record.IsMarked && (record[0] is [_] or [_, ' ', ..] || !_marksOfRows.Contains(record[0][0]));

    /// <summary>
    /// Whether the record fills more than half of the columns, which a title does not. With two columns the second cell is enough,
    /// because the first name of a header may be blank.
    /// </summary>
    public bool IsMostlyFilled(Record record) =>
        2 * record.FilledCount > UsedColumns.Length || (UsedColumns.Length == 2 && record.Width == 2);

    /// <summary>Whether the record is mostly filled and has no text in a numeric column, but a number if there is such a column.</summary>
    public bool HasOnlyNumbers(Record record) =>
        IsMostlyFilled(record) && CountTexts(record) == 0 && (CountNumbers(record) > 0 || NumericColumns is []);

    /// <summary>Whether the record gives every numeric column a name of its own.</summary>
    public bool NamesEachColumn(Record record) =>
        NumericColumns.Select(column => record[column]).Where(name => name != "").Distinct().Count() == NumericColumns.Length;

    /// <summary>Counts the numeric columns in which the record has a number.</summary>
    public int CountNumbers(Record record) => NumericColumns.Count(column => IsNumber(record, column));

    /// <summary>Counts the numeric columns in which the record has text.</summary>
    public int CountTexts(Record record) => NumericColumns.Count(column => IsText(record, column));

    public bool IsNumber(Record record, int column) => _parser.Parse(record[column]).Kind is not (CellKind.Missing or CellKind.Text);

    public bool IsText(Record record, int column) => _parser.Parse(record[column]).Kind == CellKind.Text;

    /// <summary>Parses a cell under whichever decimal mark makes it a number.</summary>
    public double ValueOf(string cell) => _parser.Parse(cell) is { Kind: not CellKind.OtherDecimalMark } parsed
        ? parsed.Value
        : _parser.Parse(cell.Replace(".", "", StringComparison.Ordinal).Replace(',', '.')).Value;

    /// <summary>Quotes the record's first text in a numeric column, for a message.</summary>
    public string QuoteFirstText(Record record) => NumericColumns.Where(column => IsText(record, column))
        .Select(column => $"{Words.Quote(record[column])} in column {column + 1}").First();

    /// <summary>
    /// Returns lines that are below any title and above any notes: the second half of the stretch that is rich in numbers, or else the
    /// second half of all lines.
    /// </summary>
    private static List<Record> FindTypicalLines(List<Record> lines)
    {
        var counts = lines.ConvertAll(record => record.NumberCount);
        int usual = counts.Where(count => count > 0).Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 1;
        int[] rich = [.. Enumerable.Range(0, lines.Count).Where(line => 2 * counts[line] >= usual)];
        return rich.Length >= Math.Max(MinNumericLines, MinNumericShare * lines.Count)
            ? lines[rich[rich.Length / 2]..(rich[^1] + 1)]
            : lines[(lines.Count / 2)..];
    }
}
