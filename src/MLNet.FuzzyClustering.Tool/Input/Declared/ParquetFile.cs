using Parquet;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>An open Parquet file, which Parquet.Net decodes one column of one row group at a time.</summary>
internal sealed class ParquetFile : IDisposable
{
    // The library fails in the same ways for damage and for the few encodings that it lacks.
    public const string Fault = "is a Parquet file that is damaged, or cannot be decoded here";

    private readonly InputFile _file;
    private readonly ParquetReader _reader;

    /// <summary>Reads the file's footer, and checks that the values are within the limit on the unpacked size.</summary>
    public ParquetFile(InputFile file)
    {
        _file = file;
        if (file.Peek(4) is [.., (byte)'E'])
            throw new ToolException($"{file.Name} is an encrypted Parquet file. Save it without encryption.");
        _reader = file.Guard(Fault, () => ParquetReader.CreateAsync(file.Rewind(), leaveStreamOpen: true).GetAwaiter().GetResult());
        Fields = file.Guard(Fault, () => ParquetField.List(_reader.Schema));

        // Runs and dictionaries pack values too, so each value counts with the room that it takes as a number.
        double bytes = file.Guard(Fault, () => _reader.Metadata!.RowGroups.Sum(group => group.Columns.Sum(chunk =>
            Math.Max(chunk.MetaData!.TotalUncompressedSize, (double)sizeof(double) * Math.Max(group.NumRows, chunk.MetaData.NumValues)))));
        if (bytes > Limits.UnpackedBytes)
            throw TooLargeError(file);
        if (Fields is [])
            throw new ToolException($"{file.Name} has no columns.");
    }

    public ParquetField[] Fields { get; }

    public int GroupCount => _reader.RowGroupCount;

    public static ToolException TooLargeError(InputFile file) =>
        Limits.TooLargeUnpacked(file.Name, "Save fewer rows or columns, or save it as CSV.");

    public long CountRows(int group) => _reader.RowGroups[group].RowCount;

    /// <summary>Decodes a field's values in a row group.</summary>
    public ParquetChunk Read(int group, ParquetField field) =>
        _file.Guard($"has a column {Words.Quote(field.Name)} that is damaged, or in an encoding that cannot be read here. Save the "
            + "file without it, with version 1 data pages, or as CSV. The decoder says", () =>
        {
            using var rows = _reader.OpenRowGroupReader(group);
            return ParquetChunk.Read(rows, field);
        });

    public void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
}
