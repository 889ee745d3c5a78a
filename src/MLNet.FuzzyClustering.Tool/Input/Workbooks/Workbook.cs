using System.IO.Compression;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>
/// An open .xlsx file, through which <see cref="WorkbookSource"/> lists the sheets and <see cref="WorkbookReader"/> reads one.
/// </summary>
internal sealed class Workbook : IDisposable
{
    private readonly SpreadsheetDocument _document;

    private Workbook(SpreadsheetDocument document)
    {
        _document = document;
        var parts = Part.Parts.ToDictionary(part => part.RelationshipId, part => part.OpenXmlPart);
        Sheets =
        [
            .. from sheet in Part.Workbook!.Descendants<Sheet>()
               let part = sheet.Id?.Value is [_, ..] id ? parts[id] as WorksheetPart : null
               where part is not null
               select (sheet.Name!.Value!, sheet.State is null || sheet.State == SheetStateValues.Visible, part),
        ];
    }

    public WorkbookPart Part => _document.WorkbookPart!;

    /// <summary>The worksheets. Charts and macro sheets, which may have no part at all, are left out.</summary>
    public IReadOnlyList<(string Name, bool IsVisible, WorksheetPart Part)> Sheets { get; }

    /// <summary>
    /// Opens a workbook for reading. It first checks that the zip archive's unpacked size is within the limit.
    /// </summary>
    public static Workbook Open(InputFile file) => Guard(file, () =>
    {
        using (var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(part => (double)part.Length) > Limits.UnpackedBytes)
                throw Limits.TooLargeUnpacked(file.Name, "Save it as CSV.");
            if (archive.GetEntry("_rels/.rels") is null)
                throw NoWorkbookError(file);
        }

        // The package's relationships name its main part, which need not be xl/workbook.xml.
        var document = SpreadsheetDocument.Open(file.Rewind(), isEditable: false);
        return document.WorkbookPart is { } part && IsXmlWorkbook(part.ContentType) ? new Workbook(document) : throw NoWorkbookError(file);
    });

    /// <summary>
    /// Runs a read, and reports its failure as a damaged workbook. The Open XML SDK can throw nearly any kind of exception for one.
    /// </summary>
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

    /// <summary>Reads a part's elements of one kind, one at a time.</summary>
    public static IEnumerable<T> Stream<T>(OpenXmlPart part) where T : OpenXmlElement
    {
        using var reader = OpenXmlReader.Create(part);
        while (reader.Read())
        {
            if (reader.IsStartElement && reader.ElementType == typeof(T))
                yield return (T)reader.LoadCurrentElement()!;
        }
    }

    public void Dispose() => _document.Dispose();

    /// <summary>Tells the main part of an .xlsx or .xlsm file from that of a Word file or of a binary .xlsb workbook.</summary>
    private static bool IsXmlWorkbook(string contentType) => contentType.EndsWith("+xml", StringComparison.Ordinal)
        && (contentType.Contains("spreadsheetml", StringComparison.Ordinal) || contentType.Contains("ms-excel", StringComparison.Ordinal));

    private static ToolException NoWorkbookError(InputFile file) =>
        new($"{file.Name} is a zip archive, but no .xlsx workbook. Save the table as CSV or as .xlsx.");
}
