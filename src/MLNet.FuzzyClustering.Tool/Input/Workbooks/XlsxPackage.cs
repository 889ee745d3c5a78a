using System.IO.Compression;
using System.IO.Hashing;
using System.IO.Packaging;
using DocumentFormat.OpenXml.Packaging;

namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>The zip archive of an .xlsx file, opened even if it lacks parts that its relationships name.</summary>
/// <param name="document">The open document.</param>
/// <param name="copy">The repaired copy that it reads, if any.</param>
internal sealed class XlsxPackage(SpreadsheetDocument document, Stream? copy) : IDisposable
{
    /// <summary>The workbook part. The package's relationships name it, and it need not be xl/workbook.xml.</summary>
    public WorkbookPart Main => document.WorkbookPart!;

    /// <summary>Opens a workbook for reading. It first checks that the unpacked size is within the limit.</summary>
    public static XlsxPackage Open(InputFile file)
    {
        using (var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(part => (double)part.Length) > Limits.UnpackedBytes)
                throw Limits.TooLargeUnpacked(file.Name, "Save it as CSV.");
            if (archive.GetEntry("_rels/.rels") is null)
                throw NoWorkbookError(file);
        }

        try
        {
            return new(Load(file.Rewind(), file), null);
        }
        catch (InvalidOperationException)
        {
            var copy = CopyWithoutLooseEnds(file);
            return new(Load(copy, file), copy);
        }
    }

    /// <summary>
    /// Throws if a part does not match its checksum, which .NET does not test. Damage could otherwise change a digit unnoticed.
    /// </summary>
    public static void CheckSums(InputFile file)
    {
        using var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
        foreach (var part in archive.Entries)
        {
            var sum = new Crc32();
            using var bytes = part.Open();
            sum.Append(bytes);
            if (sum.GetCurrentHashAsUInt32() != part.Crc32)
                throw new InvalidDataException($"Its part {part.FullName} does not match its checksum.");
        }
    }

    public void Dispose()
    {
        document.Dispose();
        copy?.Dispose();
    }

    private static SpreadsheetDocument Load(Stream stream, InputFile file)
    {
        var document = SpreadsheetDocument.Open(stream, isEditable: false);

        // The SDK loads parts when they are first listed, and throws for one that is missing.
        _ = document.GetAllParts().Count();
        return document.WorkbookPart is { } part && IsXmlWorkbook(part.ContentType) ? document : throw NoWorkbookError(file);
    }

    /// <summary>Copies the file without the relationships to parts that it lacks, such as a theme, a drawing or printer settings.</summary>
    private static NamedStream CopyWithoutLooseEnds(InputFile file)
    {
        var copy = TemporaryFile.Create();
        file.Rewind().CopyTo(copy);
        using (var package = Package.Open(copy, FileMode.Open, FileAccess.ReadWrite))
        {
            void Prune(PackageRelationshipCollection relationships, Action<string> delete) => relationships
                .Where(link => link.TargetMode == TargetMode.Internal
                    && !package.PartExists(PackUriHelper.ResolvePartUri(link.SourceUri, link.TargetUri)))
                .ToList().ForEach(link => delete(link.Id));

            Prune(package.GetRelationships(), package.DeleteRelationship);
            foreach (var part in package.GetParts().Where(part => !PackUriHelper.IsRelationshipPartUri(part.Uri)).ToList())
                Prune(part.GetRelationships(), part.DeleteRelationship);
        }

        copy.Position = 0;
        return copy;
    }

    /// <summary>Tells the main part of an .xlsx or .xlsm file from that of a Word file or of a binary .xlsb workbook.</summary>
    private static bool IsXmlWorkbook(string contentType) => contentType.EndsWith("+xml", StringComparison.Ordinal)
        && (contentType.Contains("spreadsheetml", StringComparison.Ordinal) || contentType.Contains("ms-excel", StringComparison.Ordinal));

    private static ToolException NoWorkbookError(InputFile file) =>
        new($"{file.Name} is a zip archive, but no .xlsx workbook. Save the table as CSV or as .xlsx.");
}
