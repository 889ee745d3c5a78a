using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>An .xls file of Excel 2003 or earlier. ExcelDataReader reads it, and gives an error value as an empty cell.</summary>
internal sealed class XlsWorkbook : Workbook
{
    // The library puts a time with no date on the day before the first of Excel's calendar.
    private static readonly DateTime FirstDay = new(1900, 1, 1);

    private readonly InputFile _file;
    private readonly IExcelDataReader _reader;

    public XlsWorkbook(InputFile file)
    {
        _file = file;
        if (file.Rewind().Length > Limits.UnpackedBytes)
            throw Limits.TooLargeUnpacked(file.Name, "Save it as CSV.");

        // This also registers the code pages, which the library's configuration needs as soon as it is created.
        var fallback = TextEncoding.Windows.Encoding;
        try
        {
            _reader = ExcelReaderFactory.CreateBinaryReader(file.Rewind(), new() { LeaveOpen = true, FallbackEncoding = fallback });
        }
        catch (ExcelReaderException)
        {
            // An .xlsx file with a password is a compound file too.
            throw new ToolException(
                $"{file.Name} has a password, is damaged, or is no .xls workbook. Save it with no password, or as CSV.");
        }

        Sheets = [.. VisitSheets().Select(sheet => (sheet.Name, sheet.VisibleState == "visible"))];
    }

    public override IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    public override IEnumerable<SheetRow> ReadRows(string sheet, char mark)
    {
        MoveTo(sheet);
        if (_reader.RowCount > Limits.WorkbookRows)
            throw new InvalidDataException("It has more rows than a sheet can hold.");
        var cells = Enumerable.Range(0, _reader.FieldCount).Select(column => (column, Text(column, mark)));
        while (_reader.Read())
            yield return new(null, IsHidden: _reader.RowHeight == 0, cells);
    }

    public override IEnumerable<int> FindHiddenColumns(string sheet)
    {
        MoveTo(sheet);
        return Enumerable.Range(0, _reader.FieldCount).Where(column => _reader.GetColumnWidth(column) == 0);
    }

    public override void Dispose() => _reader.Dispose();

    /// <summary>Yields the reader once on each sheet.</summary>
    private IEnumerable<IExcelDataReader> VisitSheets()
    {
        _reader.Reset();
        for (bool isOnSheet = _reader.ResultsCount > 0; isOnSheet; isOnSheet = _reader.NextResult())
            yield return _reader;
    }

    private void MoveTo(string sheet) => _ = VisitSheets().FirstOrDefault(reader => reader.Name == sheet) ?? throw _file.ChangedError();

    private string Text(int column, char mark) => _reader.GetValue(column) switch
    {
        double number => CellText.Number(number, _reader.GetNumberFormatString(column), mark),
        int number => CellText.Number(number, _reader.GetNumberFormatString(column), mark),
        bool flag => CellText.Boolean(flag),
        DateTime date => date < FirstDay ? CellText.Time(date.TimeOfDay) : CellText.Date(date),
        TimeSpan duration => CellText.Time(duration),
        var other => other as string ?? "",
    };
}
