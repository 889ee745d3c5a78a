namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>A stored row of a sheet.</summary>
/// <param name="Number">The row's number from 1, or null if it just follows the previous one.</param>
/// <param name="IsHidden">Whether it is hidden, by hand or by a filter.</param>
/// <param name="Cells">The text of its cells, each with its column from 0.</param>
internal sealed record SheetRow(long? Number, bool IsHidden, IEnumerable<(int Column, string Text)> Cells);

/// <summary>
/// An open Excel file, through which <see cref="WorkbookSource"/> lists the sheets and <see cref="WorkbookReader"/> reads one.
/// </summary>
internal abstract class Workbook : IDisposable
{
    /// <summary>What a message says of a file that a library fails to read.</summary>
    public const string Fault = "is a damaged workbook";

    /// <summary>The worksheets. Charts and macro sheets are left out.</summary>
    public abstract IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    /// <summary>The columns in which the rows read so far have formulas with no saved value, each with the first such row.</summary>
    public virtual IReadOnlyDictionary<int, int> UncalculatedColumns => new Dictionary<int, int>();

    /// <summary>Opens a file by its first bytes, or returns null if those are not a workbook's.</summary>
    public static Workbook? Open(InputFile file) => file.Guard<Workbook?>(Fault, () => file.Peek(4) switch
    {
        [(byte)'P', (byte)'K', 3, 4] => new XlsxWorkbook(file),

        // An .xls file is an OLE compound file, or before Excel 5 a bare series of records.
        [0xD0, 0xCF, 0x11, 0xE0] or [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0] => new XlsWorkbook(file),
        _ => null,
    });

    /// <summary>Lazily reads the rows of a sheet. <paramref name="mark"/> is the decimal mark with which numbers are written.</summary>
    public abstract IEnumerable<SheetRow> ReadRows(string sheet, char mark);

    public abstract IEnumerable<int> FindHiddenColumns(string sheet);

    public abstract void Dispose();
}
