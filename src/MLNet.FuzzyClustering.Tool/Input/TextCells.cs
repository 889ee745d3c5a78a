namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The trimmed text of every cell of a column. A missing value is an empty string, and equal texts share one string.</summary>
internal sealed class TextCells(int rows)
{
    // After this many distinct texts the column is no category, and new ones are no longer looked up.
    private const int MaxSharedTexts = 10_000;

    // The memory that one column's text may take, counting each string's overhead.
    private const long MaxBytes = 128L << 20, BytesPerString = 24;

    private readonly string[] _cells = new string[rows];
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _shared =
        new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private long _bytes;

    /// <summary>The number of missing cells, and the line of the first.</summary>
    public (int Count, int? FirstLine) Missing { get; private set; }

    /// <summary>Whether a cell had spaces around it, another case or a word for a missing value, which a plain loader would keep.</summary>
    public bool HasFormatting { get; private set; }

    /// <summary>Whether <see cref="UnifyCase"/> has been applied.</summary>
    public bool IgnoresCase { get; private set; }

    public string this[int row] => _cells[row];

    /// <summary>Reads the file again, and sets <see cref="Column.Texts"/> of those columns that lack it.</summary>
    /// <param name="table">The table.</param>
    /// <param name="columns">The columns whose text is needed.</param>
    /// <param name="token">Cancels the reading.</param>
    /// <param name="isBounded">Whether to give up on a column with a great deal of distinct text, which then stays without it.</param>
    public static void Read(Table table, IEnumerable<Column> columns, CancellationToken token, bool isBounded = true)
    {
        var unread = columns.Distinct().Where(column => column.Texts is null).ToList();
        unread.ForEach(column => column.Texts = new(table.RowCount));
        foreach (var (row, cells) in unread.Count == 0 ? [] : table.Reread(token))
        {
            foreach (var column in unread)
            {
                column.Texts?.Add(row, column.Index < cells.Count ? cells[column.Index] : [], table);
                if (isBounded && column.Texts?._bytes > MaxBytes)
                    column.Texts = null;
            }
        }
    }

    /// <summary>
    /// Replaces texts that differ only in case by the commonest of them. It returns the first such change, or null if there is none.
    /// </summary>
    public (string From, string To)? UnifyCase()
    {
        IgnoresCase = true;
        var changes = _cells.CountBy(text => text).OrderByDescending(text => text.Value)
            .GroupBy(text => text.Key, text => text.Key, StringComparer.OrdinalIgnoreCase)
            .SelectMany(spellings => spellings.Skip(1), (spellings, rarer) => (From: rarer, To: spellings.Key)).ToList();
        if (changes is [])
            return null;
        var replacements = changes.ToDictionary();
        foreach (ref string text in _cells.AsSpan())
            text = replacements.GetValueOrDefault(text, text);
        HasFormatting = true;
        return changes[0];
    }

    private void Add(int row, ReadOnlySpan<char> cell, Table table)
    {
        if (!_shared.TryGetValue(cell, out string? text))
        {
            var trimmed = RecordReader.Trim(cell);
            text = table.Parser.IsMissingLabel(trimmed) ? "" : trimmed.ToString();
            HasFormatting |= text.Length != cell.Length;
            _bytes += BytesPerString + (sizeof(char) * (long)text.Length);
            if (_shared.Dictionary.Count < MaxSharedTexts)
                _shared.Dictionary[text.Length == cell.Length ? text : cell.ToString()] = text;
        }

        _cells[row] = text;
        if (text == "")
            Missing = (Missing.Count + 1, Missing.FirstLine ?? table.LineOf(row));
    }
}
