using MLNet.FuzzyClustering.Tool.Input.Delimited;
using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// The numbers of a data file, held in memory by column. The text is not kept, and is read again when it is needed.
/// </summary>
internal sealed class Table
{
    private static readonly string[] TotalWords =
        ["total", "totals", "grand total", "sum", "average", "mean", "median", "sd", "std", "stdev", "min", "max", "count"];

    private readonly List<int> _lines = [];
    private bool _hasSkippedCells;

    private Table(TableSource source, Layout layout, char mark, NumberParser parser) =>
        (Source, Layout, DecimalMark, Parser, Columns) = (source, layout, mark, parser, new(source.File.Name, layout));

    public TableSource Source { get; }

    public Layout Layout { get; }

    /// <summary>The decimal mark with which the numbers were parsed, which is a point or a comma.</summary>
    public char DecimalMark { get; }

    /// <summary>Whether the user has given the decimal mark, or an unambiguous cell has shown it.</summary>
    public bool IsMarkKnown { get; set; }

    /// <summary>Whether the user has given the decimal mark with <c>--decimal</c>.</summary>
    public bool IsMarkGiven { get; private init; }

    public NumberParser Parser { get; }

    public ColumnList Columns { get; }

    public Labels? Labels { get; private set; }

    /// <summary>
    /// If the table ends in rows that start with a word such as "Total", this is the first cell of the first of them. Otherwise it is
    /// null.
    /// </summary>
    public ExampleCell? TotalRow { get; private set; }

    /// <summary>
    /// Whether the file holds only its header and its rows, on consecutive lines, and no line starts like a comment. ML.NET's loader then
    /// finds the same rows.
    /// </summary>
    public bool IsPlain { get; private set; }

    public string Name => Source.File.Name;

    public int RowCount => _lines.Count;

    /// <summary>Reads all rows under one decimal mark. Each batch is parsed on other threads while the next is read.</summary>
    public static Table Read(TableSource source, Layout layout, char mark, InputSettings settings, string? label, CancellationToken token)
    {
        var parser = new NumberParser(mark, settings.MissingTexts);
        var table = new Table(source, layout, mark, parser) { IsMarkGiven = settings.DecimalMark is not null };
        var labels = table.Labels = label is null ? null : new(table.Columns.Get(label, "--label"));
        CellBatch filling = new(layout.Width), parsing = new(layout.Width);
        var parseTask = Task.CompletedTask;
        void StartParsingBatch()
        {
            parseTask.GetAwaiter().GetResult();
            (filling, parsing) = (parsing, filling);
            filling.Clear();
            int firstRow = table.RowCount - parsing.Count;
            parseTask = Parallel.ForAsync(0, layout.Width, token, (column, _) =>
            {
                table.Columns[column].Add(parsing, firstRow, parser);
                return default;
            });
        }

        static bool IsComment(ReadOnlySpan<char> first) => first is ['#' or '/', ..];
        int expectedLine = layout.Header is null ? 1 : 2;
        table.IsPlain = layout.LastLine == int.MaxValue && layout.SkippedLines is [] && !IsComment(layout.Header?[0]);
        foreach (var reader in table.Records(token))
        {
            table.IsPlain &= reader.Line == expectedLine++ && !IsComment(reader[0]);
            if (filling.IsFull)
                StartParsingBatch();
            filling.Add(reader);
            labels?.Add(filling[filling.Count - 1, labels.Column.Index], parser);
            table._lines.Add(reader.Line);
            table.TotalRow = NumberParser.IsAmong(RecordReader.Trim(reader[0]).TrimEnd(':'), TotalWords)
                ? table.TotalRow ?? new(reader.Line, reader[0].ToString())
                : null;
        }

        StartParsingBatch();
        parseTask.GetAwaiter().GetResult();
        table.IsPlain &= !table._hasSkippedCells;
        return table;
    }

    public int LineOf(int row) => _lines[row];

    /// <summary>Returns the file, line and column of a cell, as the start of a message about it.</summary>
    public string Locate(int line, Column column) => $"{Name}, line {line}, column {column.Index + 1}"
        + (column.IsNamed ? $" ({Words.Shorten(column.Name)})" : "");

    /// <summary>Reads the rows again, as text. It throws if the file has changed since it was first read.</summary>
    public IEnumerable<(int Row, RecordReader Cells)> Reread(CancellationToken token)
    {
        Source.File.CheckUnchanged();
        int row = 0;
        foreach (var reader in Records(token))
            yield return row < RowCount && reader.Line == _lines[row] ? (row++, reader) : throw Source.File.ChangedError();
        if (row != RowCount)
            throw Source.File.ChangedError();
        Source.File.CheckUnchanged();
    }

    /// <summary>
    /// Yields the same reader once for each row of data, positioned on that row. It throws for a row with too few or too many cells, and
    /// sets <see cref="_hasSkippedCells"/> once it has been enumerated to the end.
    /// </summary>
    private IEnumerable<RecordReader> Records(CancellationToken token)
    {
        using var reader = Source.Open();
        while (reader.Read() && reader.Line <= Layout.LastLine)
        {
            token.ThrowIfCancellationRequested();
            if (reader.Line < Layout.FirstLine)
                continue;
            if (reader.Count < Layout.RequiredWidth || !reader.IsBlankFrom(Layout.Width))
                throw WrongWidthError(reader);
            yield return reader;
        }

        _hasSkippedCells = reader.HasSkippedCells;
    }

    /// <summary>
    /// Creates the error for a row with too few or too many cells, with advice that suits the row's position and the separator.
    /// </summary>
    private ToolException WrongWidthError(RecordReader reader)
    {
        bool isShort = reader.Count < Layout.RequiredWidth;
        string advice = isShort ? "Complete it."
            : Source is DelimitedSource { Separator: ',' } ? "A cell with a comma, also a decimal comma, has to be in quotes."
            : "Put a cell that holds the separator in quotes, or give --separator.";
        advice += Source is DelimitedSource { Separator: '\t' } && !isShort && reader.Copy().FilledCount == Layout.Width
            ? " If runs of tabs align the columns, give --separator space."
            : reader.Line > Layout.FirstLine ? $" If the table ends above it, give --data-lines {Layout.FirstLine}..{reader.Line - 1}."
            : $" If it is no data, give --data-lines {reader.Line + 1}.."
                + (Layout.Header is null ? "" : $"; if the header is none, --no-header --data-lines {reader.Line}..");
        return new($"{Name}, line {reader.Line}: the row has {Words.Count(reader.Count, "cell")}, but "
            + $"{(Layout.Header is { } header ? $"the header on line {header.Line} has" : "the others have")} "
            + $"{(isShort ? Layout.RequiredWidth : Layout.Width):N0}. {advice}");
    }
}
