using DocumentFormat.OpenXml.Spreadsheet;
using SheetCell = DocumentFormat.OpenXml.Spreadsheet.Cell;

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
    private readonly WorkbookCells _formatter;
    private readonly IEnumerator<Row> _rows;
    private readonly List<string> _cells = [];

    // The next stored row. It is held back until the line number reaches its row index.
    private Row? _next;

    public WorkbookReader(WorkbookSource source)
    {
        (_file, _workbook) = (source.File, Workbook.Open(source.File));
        _formatter = Workbook.Guard(_file, () => new WorkbookCells(_workbook.Part, source.DecimalMark));
        var sheet = _workbook.Sheets.FirstOrDefault(sheet => sheet.Name == source.Sheet).Part ?? throw _file.ChangedError();
        _rows = Workbook.Stream<Row>(sheet).GetEnumerator();
    }

    public override ReadOnlySpan<char> this[int column] => column < _cells.Count ? _cells[column] : [];

    public override void Dispose()
    {
        _rows.Dispose();
        _workbook.Dispose();
    }

    protected override bool Advance() => Workbook.Guard(_file, () =>
    {
        _next ??= _rows.MoveNext() ? _rows.Current : null;
        if (_next is null)
            return false;
        if (++Line > Limits.WorkbookRows)
            throw new InvalidDataException("It has more rows than a sheet can hold.");

        _cells.Clear();
        if (!(_next.RowIndex?.Value > Line))
        {
            Fill(_next);
            _next = null;
        }

        Count = Math.Max(Count, _cells.Count + SpareColumns);
        return true;
    });

    /// <summary>
    /// Returns the column number of a cell's address: 1 for A7, and 27 for AA7. The low five bits of an ASCII letter are its position in
    /// the alphabet, in either case.
    /// </summary>
    private static int ColumnNumber(string address) =>
        address.TakeWhile(char.IsAsciiLetter).Aggregate(0, (position, letter) => checked((26 * position) + (letter & 31)));

    /// <summary>
    /// Puts the text of each of the row's nonempty cells in its column. A cell without an address follows the previous one.
    /// </summary>
    private void Fill(Row row)
    {
        int position = 0;
        foreach (var cell in row.Elements<SheetCell>())
        {
            position = cell.CellReference?.Value is { } address ? ColumnNumber(address) : position + 1;
            if (_formatter.Read(cell) is not [_, ..] text)
                continue;
            if (position > Limits.Columns)
                throw Limits.TooManyColumns(_file.Name, Line, position);
            while (_cells.Count < position)
                _cells.Add("");
            _cells[position - 1] = text;
        }
    }
}
