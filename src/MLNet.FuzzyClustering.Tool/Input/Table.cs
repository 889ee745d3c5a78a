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

    /// <summary>The classes in the column that <c>--known</c> names, or null.</summary>
    public Labels? Known { get; private set; }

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

    /// <summary>The lines that are neither blank, nor the header, nor rows, nor left out by a flag.</summary>
    public int[] SkippedLines { get; private set; } = [];

    /// <summary>What the user should know about the lines that were read or skipped.</summary>
    public string[] Warnings { get; private set; } = [];

    /// <summary>Whether <c>--skip-hidden</c> was given.</summary>
    public bool SkipsHidden { get; private init; }

    public string Name => Source.File.Name;

    public int RowCount => _lines.Count;

    /// <summary>Reads all rows under one decimal mark. Each batch is parsed on other threads while the next is read.</summary>
    public static Table Read(TableSource source, Layout layout, char mark, InputSettings settings, string? label, CancellationToken token)
    {
        var parser = new NumberParser(mark, settings.MissingTexts);
        var table = new Table(source, layout, mark, parser)
        {
            IsMarkGiven = settings.DecimalMark is not null,
            SkipsHidden = settings.SkipsHidden,
        };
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
        table.IsPlain = settings.LastLine == int.MaxValue && layout.SkippedLines is [] && !IsComment(layout.Header?[0]);
        var rows = new DataRows(source, layout, settings);
        foreach (var reader in rows.Read(token))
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
        table.IsPlain &= !rows.HasSkippedAny;
        (table.SkippedLines, table.Warnings) = ([.. layout.SkippedLines, .. rows.SkippedLines], [.. layout.Warnings, .. rows.Warnings()]);
        table.Columns.Complete(source.FindHiddenColumns(), rows.UncalculatedColumns);
        return table;
    }

    public int LineOf(int row) => _lines[row];

    public int RowOn(int line) => _lines.BinarySearch(line);

    /// <summary>Returns the file, line and column of a cell, as the start of a message about it.</summary>
    public string Locate(int line, Column column) => $"{Name}, line {line}, column {column.Index + 1}"
        + (column.IsNamed ? $" ({Words.Shorten(column.Name)})" : "");

    /// <summary>Reads the file again for <see cref="Known"/>, if a column is named. It throws if no row has a class in it.</summary>
    public void ReadKnown(string? name, CancellationToken token)
    {
        if (name is null)
            return;

        Known = new(Columns.Get(name, "--known"));
        foreach (var (_, cells) in Reread(token))
            Known.Add(Known.Column.Index < cells.Count ? cells[Known.Column.Index] : [], Parser);
        if (Known.Names.Count == 0)
            throw new ToolException($"{Name}: the column {Words.Quote(Known.Column.Name)}, which --known names, is empty.");
    }

    /// <summary>Reads the rows again, as text. It throws if the file has changed since it was first read.</summary>
    public IEnumerable<(int Row, RecordReader Cells)> Reread(CancellationToken token)
    {
        Source.File.CheckUnchanged();
        using var reader = Source.Open();
        for (int row = 0; row < RowCount; row++)
        {
            token.ThrowIfCancellationRequested();
            while (reader.Line < _lines[row] && reader.Read())
                continue;
            yield return reader.Line == _lines[row] && Layout.Fits(reader) ? (row, reader) : throw Source.File.ChangedError();
        }

        Source.File.CheckUnchanged();
    }
}
