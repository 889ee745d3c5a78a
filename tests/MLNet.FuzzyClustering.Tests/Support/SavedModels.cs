using System.IO.Compression;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Stock saving and loading, in memory.</summary>
internal static class SavedModels
{
    public static byte[] Save(ITransformer model, IDataView data)
    {
        using var stream = new MemoryStream();
        new MLContext().Model.Save(model, data.Schema, stream);
        return stream.ToArray();
    }

    public static ITransformer Load(byte[] file) => new MLContext().Model.Load(new MemoryStream(file), out _);

    /// <summary>A copy of a saved model in which the entry of the fuzzy clustering stage is edited. The zip itself stays valid.</summary>
    public static byte[] EditStage(byte[] file, Func<byte[], byte[]> edit)
    {
        using var stream = new MemoryStream();
        stream.Write(file);
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            var (entry, bytes) = zip.Entries.Select(entry => (entry, Bytes: Read(entry))).Single(e => e.Bytes.IndexOf("FUZZYCLU"u8) >= 0);
            using var content = entry.Open();
            content.SetLength(0);
            content.Write(edit(bytes));
        }

        return stream.ToArray();
    }

    private static byte[] Read(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        using var bytes = new MemoryStream();
        content.CopyTo(bytes);
        return bytes.ToArray();
    }
}
