using System.Globalization;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Gives a sheet's cells as the text that a CSV file would have, with every digit of a number.</summary>
internal sealed class WorkbookReader(WorkbookSource source) : RecordReader
{
    // The cache would put the workbook's text in files of its own, which an interruption leaves behind.
    private readonly IEnumerator<dynamic> _rows = Guard(source.File, () => source.File.Rewind()
        .Query(
            useHeaderRow: false, source.Sheet, ExcelType.XLSX, configuration: new OpenXmlConfiguration { EnableSharedStringCache = false })
        .GetEnumerator());

    private string[] _cells = [];

    public override ReadOnlySpan<char> this[int column] => _cells[column];

    public static List<(string Name, bool IsVisible)> ListSheets(InputFile file) => Guard(file, () => file.Rewind()
        .GetSheetInformations(new() { EnableSharedStringCache = false })
        .ConvertAll(sheet => (sheet.Name, sheet.State == SheetState.Visible)));

    /// <summary>A damaged workbook makes its reader throw nearly any kind of exception.</summary>
    public static T Guard<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (ToolException or OutOfMemoryException))
        {
            throw new ToolException($"{file.Name} is a damaged workbook: {error.Message}");
        }
    }

    public override void Dispose() => _rows.Dispose();

    protected override bool Advance()
    {
        if (!Guard(source.File, _rows.MoveNext))
            return false;

        var row = (IDictionary<string, object?>)_rows.Current;
        (Line, Count) = (Line + 1, row.Keys.Select(Position).DefaultIfEmpty().Max());
        if (Count > Limits.Columns)
            throw Limits.TooManyColumns(source.File.Name, Line, Count);
        if (Line > Limits.WorkbookRows)
            throw new ToolException($"{source.File.Name} is a damaged workbook: it has more rows than a sheet can hold.");

        _cells = _cells.Length == Count ? _cells : new string[Count];
        Array.Fill(_cells, "");
        foreach (var (letters, value) in row)
            _cells[Position(letters) - 1] = Format(value);
        return true;
    }

    /// <summary>1 for A, and 27 for AA.</summary>
    private static int Position(string letters) => letters.Aggregate(0, (position, letter) => (26 * position) + letter - 'A' + 1);

    private string Format(object? value) => value switch
    {
        double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', source.Mark),
        DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        bool flag => flag ? "TRUE" : "FALSE",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
