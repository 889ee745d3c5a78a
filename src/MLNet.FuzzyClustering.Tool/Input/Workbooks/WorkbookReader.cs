namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>
/// Reads the rows of a sheet. The file stores only the rows and cells that are in use, so the others are filled in as empty.
/// </summary>
internal sealed class WorkbookReader : RecordReader
{
    // Each record gets this many extra empty cells, so that the table has columns for values that appear further down, to the right of
    // the header.
    private const int SpareColumns = 16;

    private readonly InputFile _file;
    private readonly Workbook _workbook;
    private readonly IEnumerator<SheetRow> _rows;
    private readonly List<string> _cells = [];

    // The next stored row. It is held back until the line number reaches its number.
    private SheetRow? _next;

    public WorkbookReader(WorkbookSource source)
    {
        (_file, _workbook) = (source.File, Workbook.Open(source.File) ?? throw source.File.ChangedError());
        _rows = _workbook.ReadRows(source.Sheet, source.DecimalMark).GetEnumerator();
    }

    public override IReadOnlyDictionary<int, int> UncalculatedColumns => _workbook.UncalculatedColumns;

    public override ReadOnlySpan<char> this[int column] => column < _cells.Count ? _cells[column] : [];

    public override void Dispose()
    {
        _rows.Dispose();
        _workbook.Dispose();
    }

    protected override bool Advance() => _file.Guard(Workbook.Fault, () =>
    {
        _next ??= _rows.MoveNext() ? _rows.Current : null;
        if (_next is null)
            return false;
        if (++Line > Limits.WorkbookRows)
            throw new InvalidDataException("It has more rows than a sheet can hold.");

        _cells.Clear();
        if (!(_next.Number > Line))
        {
            Fill(_next);
            (IsHidden, _next) = (_next.IsHidden, null);
        }

        Count = Math.Max(Count, _cells.Count + SpareColumns);
        return true;
    });

    private void Fill(SheetRow row)
    {
        foreach (var (column, text) in row.Cells.Where(cell => cell.Text != ""))
        {
            if (column >= Limits.Columns)
                throw Limits.TooManyColumns(_file.Name, Line, column + 1);
            while (_cells.Count <= column)
                _cells.Add("");
            _cells[column] = text;
        }
    }
}
