using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using SheetCell = DocumentFormat.OpenXml.Spreadsheet.Cell;

namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>An .xlsx or .xlsm file, which the Open XML SDK reads.</summary>
internal sealed class XlsxWorkbook : Workbook
{
    private readonly InputFile _file;
    private readonly XlsxPackage _package;

    // The part of each worksheet, which is null if the file has lost it.
    private readonly List<(string Name, bool IsVisible, WorksheetPart? Part)> _sheets = [];

    // For each column, the first row with a formula that has no value, and with one whose value is 0, and whether any has another value.
    private readonly Dictionary<int, int> _firstUnsaved = [], _firstZero = [];
    private readonly HashSet<int> _calculated = [];

    public XlsxWorkbook(InputFile file)
    {
        (_file, _package) = (file, XlsxPackage.Open(file));
        var parts = _package.Main.Parts.ToDictionary(part => part.RelationshipId, part => part.OpenXmlPart);

        // A macro sheet may have an empty relationship id, and a chart has a part of another type.
        foreach (var sheet in _package.Main.Workbook!.Descendants<Sheet>())
        {
            bool isVisible = sheet.State is null || sheet.State == SheetStateValues.Visible;
            if (sheet.Id?.Value is [_, ..] id && parts.GetValueOrDefault(id) is null or WorksheetPart)
                _sheets.Add((sheet.Name!.Value!, isVisible, (WorksheetPart?)parts.GetValueOrDefault(id)));
        }
    }

    public override IReadOnlyList<(string Name, bool IsVisible)> Sheets => _sheets.ConvertAll(sheet => (sheet.Name, sheet.IsVisible));

    /// <remarks>
    /// A program that cannot calculate may also save 0 for every formula, and ask for a calculation when the file is opened.
    /// </remarks>
    public override IReadOnlyDictionary<int, int> UncalculatedColumns => _firstUnsaved
        .UnionBy(_firstZero.Where(zero => AsksForCalculation && !_calculated.Contains(zero.Key)), column => column.Key).ToDictionary();

    private bool AsksForCalculation => _package.Main.Workbook!.CalculationProperties?.FullCalculationOnLoad?.InnerText is "1" or "true";

    /// <summary>Reads a part's elements of one kind, one at a time, up to any element of the kind <paramref name="end"/>.</summary>
    public static IEnumerable<T> Stream<T>(OpenXmlPart part, Type? end = null) where T : OpenXmlElement
    {
        using var reader = OpenXmlReader.Create(part);
        while (reader.Read() && reader.ElementType != end)
        {
            if (reader.IsStartElement && reader.ElementType == typeof(T))
                yield return (T)reader.LoadCurrentElement()!;
        }
    }

    public override IEnumerable<SheetRow> ReadRows(string sheet, char mark)
    {
        var formatter = new XlsxCells(_package.Main, mark);
        long number = 0;
        foreach (var row in Stream<Row>(PartOf(sheet)))
        {
            number = Math.Max(number + 1, row.RowIndex?.Value ?? 0);
            yield return new(number, row.Hidden?.Value == true, ReadCells(row, (int)number, formatter));
        }
    }

    public override IEnumerable<int> FindHiddenColumns(string sheet) =>
        from range in Stream<DocumentFormat.OpenXml.Spreadsheet.Column>(PartOf(sheet), end: typeof(SheetData))
        where range.Hidden?.Value == true
        from column in Enumerable.Range(0, (int)Math.Min(range.Max?.Value ?? 0, Limits.Columns))
        where column + 1 >= range.Min?.Value
        select column;

    public override void Dispose() => _package.Dispose();

    /// <summary>
    /// Returns the column number of a cell's address: 1 for A7, and 27 for AA7. The low five bits of an ASCII letter are its position in
    /// the alphabet, in either case.
    /// </summary>
    private static int ColumnNumber(string address) =>
        address.TakeWhile(char.IsAsciiLetter).Aggregate(0, (position, letter) => checked((26 * position) + (letter & 31)));

    private WorksheetPart PartOf(string name) => _sheets.Find(sheet => sheet.Name == name).Part ?? throw new ToolException(
        $"{_file.Name} is a damaged workbook: its sheet {Words.Quote(name)} is missing."
        + (_sheets.Count > 1 ? " Choose another with --sheet." : ""));

    /// <summary>Yields the text of a row's cells. A cell without an address follows the previous one.</summary>
    private IEnumerable<(int Column, string Text)> ReadCells(Row row, int number, XlsxCells formatter)
    {
        int column = -1;
        foreach (var cell in row.Elements<SheetCell>())
        {
            column = cell.CellReference?.Value is { } address ? ColumnNumber(address) - 1 : column + 1;
            string text = formatter.Read(cell);
            if (cell.CellFormula is not null)
            {
                // The type "str" with an empty value is a formula that gave an empty text.
                if (text == "" && (cell.CellValue is null || cell.DataType?.InnerText != "str"))
                    _firstUnsaved.TryAdd(column, number);
                else if (text == "0")
                    _firstZero.TryAdd(column, number);
                else
                    _calculated.Add(column);
            }

            yield return (column, text);
        }
    }
}
