using System.IO.Compression;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace MLNet.FuzzyClustering.Tool.Input;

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
        Sheets = [.. Part.Workbook!.Descendants<Sheet>().Where(sheet => parts[sheet.Id!] is WorksheetPart).Select(sheet =>
            (sheet.Name!.Value!, sheet.State is null || sheet.State == SheetStateValues.Visible, (WorksheetPart)parts[sheet.Id!]))];
    }

    public WorkbookPart Part => _document.WorkbookPart!;

    /// <summary>The worksheets. Sheets that hold only a chart are left out.</summary>
    public IReadOnlyList<(string Name, bool IsVisible, WorksheetPart Part)> Sheets { get; }

    /// <summary>
    /// Opens a workbook for reading. It first checks that the zip archive holds a workbook, and that its unpacked size is within the limit.
    /// </summary>
    public static Workbook Open(InputFile file) => Guard(file, () =>
    {
        using (var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true))
        {
            if (!archive.Entries.Any(part => part.Name == "workbook.xml"))
                throw new ToolException($"{file.Name} is a zip archive, but no .xlsx workbook. Save the table as CSV or as .xlsx.");
            if (archive.Entries.Sum(part => (double)part.Length) > Limits.UnpackedWorkbookBytes)
                throw new ToolException($"{file.Name} unpacks to more than {Limits.UnpackedWorkbookBytes >> 30} GB. Save it as CSV.");
        }

        return new Workbook(SpreadsheetDocument.Open(file.Rewind(), isEditable: false));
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
}
