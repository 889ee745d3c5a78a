namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The numbers of a file, in memory. Its text is read again when it is needed.</summary>
internal sealed class Table
{
    private static readonly string[] TotalWords = ["total", "totals", "grand total", "sum", "average", "mean"];

    private readonly List<int> _lines = [];

    private Table(TableSource source, Layout layout, char mark) =>
        (Source, Layout, Mark, Columns) = (source, layout, mark, new(source.File.Name, layout));

    public TableSource Source { get; }

    public Layout Layout { get; }

    /// <summary>The decimal mark.</summary>
    public char Mark { get; }

    /// <summary>Whether the user or a cell has said what the decimal mark is.</summary>
    public bool IsMarkKnown { get; set; }

    public ColumnList Columns { get; }

    public Labels? Labels { get; private set; }

    /// <summary>The first cell of the last row, if it is a word such as "Total".</summary>
    public Example? Total { get; private set; }

    public string Name => Source.File.Name;

    public int RowCount => _lines.Count;

    public static Table Read(TableSource source, Layout layout, char mark, InputSettings settings, string? label, CancellationToken token)
    {
        var table = new Table(source, layout, mark);
        var labels = table.Labels = label is null ? null : new(table.Columns.Get(label, "--label"));
        var parser = new NumberParser(mark, settings.MissingTexts);
        Column[] columns = [.. table.Columns];
        foreach (var reader in table.Records(token))
        {
            int row = table._lines.Count, line = reader.Line, count = reader.Count;
            for (int column = 0; column < columns.Length; column++)
            {
                var text = column < count ? reader[column] : [];
                columns[column].Add(row, line, text, parser.Parse(text));
            }

            labels?.Add(labels.Column.Index < count ? reader[labels.Column.Index] : [], parser);
            table._lines.Add(line);
            table.Total = NumberParser.IsAmong(RecordReader.Trim(reader[0]).TrimEnd(':'), TotalWords) ? new(line, $"{reader[0]}") : null;
        }

        return table;
    }

    public int LineOf(int row) => _lines[row];

    /// <summary>The start of a message about one cell.</summary>
    public string Locate(int line, Column column) => $"{Name}, line {line}, column {column.Index + 1}"
        + (column.IsNamed ? $" ({Words.Short(column.Name)})" : "");

    /// <summary>Reads the rows again, as text.</summary>
    public IEnumerable<(int Row, RecordReader Cells)> Reread(CancellationToken token)
    {
        Source.File.CheckUnchanged();
        int row = 0;
        foreach (var reader in Records(token))
            yield return row < RowCount && reader.Line == _lines[row] ? (row++, reader) : throw Source.File.Changed();
        if (row != RowCount)
            throw Source.File.Changed();
        Source.File.CheckUnchanged();
    }

    private IEnumerable<RecordReader> Records(CancellationToken token)
    {
        using var reader = Source.Open();
        while (reader.Read() && reader.Line <= Layout.LastLine)
        {
            token.ThrowIfCancellationRequested();
            if (reader.Line < Layout.FirstLine)
                continue;
            if (reader.Count < Layout.RequiredWidth || !reader.IsBlankFrom(Layout.Width))
                throw Ragged(reader);
            yield return reader;
        }
    }

    private ToolException Ragged(RecordReader reader)
    {
        bool isShort = reader.Count < Layout.RequiredWidth;
        string cure = isShort ? $"Complete it or, if the table ends above it, give --data-lines {Layout.FirstLine}..{reader.Line - 1}."
            : Source is DelimitedSource { Separator: ',' } ? "A cell with a comma, also a decimal comma, has to be in quotes."
            : "Put a cell that holds the separator in quotes, or give --separator or --header-line.";
        return new($"{Name}, line {reader.Line}: the row has {Words.Count(reader.Count, "cell")}, but "
            + $"{(Layout.Header is { } header ? $"the header on line {header.Line} has" : "the others have")} "
            + $"{(isShort ? Layout.RequiredWidth : Layout.Width):N0}. {cure}");
    }
}
