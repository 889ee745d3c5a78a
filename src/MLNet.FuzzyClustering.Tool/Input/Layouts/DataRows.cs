namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Picks the rows from a file's records in one pass, leaves out comments and the notes below, and records what it left out.
/// </summary>
internal sealed class DataRows(TableSource source, Layout layout, InputSettings settings)
{
    // Lines that look like notes are held back until it is known whether a row follows. More than this many are not notes.
    private const int MaxNotes = 1000;

    private readonly List<Record> _notes = [];
    private readonly List<int> _comments = [];
    private readonly Misfits _misfits = new(source, layout);
    // A few last rows are suspect if the table's only blank line stands above them.
    private const int MaxRowsApart = 3;
    private int _gaps, _rowsAfterGap, _lineAfterGap;

    private int _lastRow, _hiddenRows, _firstHiddenRow;
    private bool _hasSkippedCells;

    /// <summary>The comments and notes that were skipped, from the first line of data on.</summary>
    public IEnumerable<int> SkippedLines => _comments.Concat(_notes.Select(note => note.Line)).Order();

    /// <summary>Whether anything but empty lines was passed over, so that another reader could find other rows.</summary>
    public bool HasSkippedAny => _hasSkippedCells || SkippedLines.Any();

    /// <summary>The columns of a workbook that have formulas with no saved value, each with the first such line.</summary>
    public IReadOnlyDictionary<int, int> UncalculatedColumns { get; private set; } = new Dictionary<int, int>();

    /// <summary>Yields a reader for each row, positioned on it. At the end it throws if rows had too few or too many cells.</summary>
    public IEnumerable<RecordReader> Read(CancellationToken token)
    {
        var judge = layout.Pattern is { } pattern ? new LineJudge(source, layout, pattern) : null;
        using var reader = source.Open();
        while (reader.Read() && reader.Line <= settings.LastLine)
        {
            token.ThrowIfCancellationRequested();
            if (reader.Line < layout.FirstLine)
                continue;
            if (settings.Skips(reader))
            {
                _hasSkippedCells = true;
                continue;
            }

            var kind = judge?.Judge(reader, followsNote: _notes.Count > 0) ?? LineKind.Row;
            if (kind == LineKind.Comment)
            {
                _comments.Add(reader.Line);
            }
            else if (kind == LineKind.Note && _notes.Count < MaxNotes && _lastRow > 0 && settings.LastLine == int.MaxValue)
            {
                _notes.Add(reader.Copy());
            }
            else
            {
                for (int i = 0; i < _notes.Count; i++)
                {
                    if (new CopyReader(_notes[i]) is var held && Accept(held, isNote: true))
                        yield return held;
                }

                _notes.Clear();
                if (Accept(reader, kind == LineKind.Note))
                    yield return reader;
            }
        }

        _misfits.ThrowIfAny();
        (_hasSkippedCells, UncalculatedColumns) = (_hasSkippedCells || reader.HasSkippedCells, reader.UncalculatedColumns);
    }

    /// <summary>Returns the warnings about lines that the user may not expect to be left out, or to be used.</summary>
    public IEnumerable<string> Warnings()
    {
        if (_comments.FindAll(line => line < _lastRow) is [_, ..] between)
            yield return $"Skipped as comments among the rows: {Words.Lines(between)}.";
        if (_notes is [var first, ..])
        {
            yield return $"Skipped as notes below the table: {Words.Lines(_notes.Select(note => note.Line))}, starting with "
                + $"{Words.Quote(string.Join(' ', first.Cells).Trim())}.";
        }

        if (_gaps == 1 && _rowsAfterGap <= MaxRowsApart && layout.Pattern?.HasAdjacentRows == true && settings.LastLine == int.MaxValue)
        {
            yield return $"Line {_lineAfterGap} stands apart from the rows above, but is read as one. If the table ends above it, give "
                + $"--data-lines {layout.FirstLine}..{_lineAfterGap - 1}.";
        }

        if (_hiddenRows > 0)
        {
            yield return $"The sheet hides {Words.Count(_hiddenRows, "row")} of those read, starting on line {_firstHiddenRow}. "
                + "To leave out what is hidden or filtered out, give --skip-hidden.";
        }
    }

    /// <summary>Counts a line as a row, and returns whether to yield it, which is pointless once an error is certain.</summary>
    private bool Accept(RecordReader reader, bool isNote)
    {
        _misfits.Add(reader, isNote);
        if (reader.FollowsBlank && _lastRow > 0)
            (_gaps, _rowsAfterGap, _lineAfterGap) = (_gaps + 1, 0, reader.Line);
        (_rowsAfterGap, _lastRow) = (_rowsAfterGap + 1, reader.Line);
        if (reader.IsHidden && _hiddenRows++ == 0)
            _firstHiddenRow = reader.Line;
        return _misfits.IsEmpty;
    }

    /// <summary>Presents a record that was held back as the current record of a reader.</summary>
    private sealed class CopyReader : RecordReader
    {
        private readonly Record _record;

        public CopyReader(Record record) => (_record, Line, Count) = (record, record.Line, record.Cells.Length);

        public override ReadOnlySpan<char> this[int column] => _record.Cells[column];

        public override void Dispose()
        {
        }

        protected override bool Advance() => false;
    }
}
