using System.IO.Compression;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Unpacks a gzip file. It does so completely before any row is read, because only the end shows that nothing is lost.</summary>
internal static class Gzip
{
    /// <summary>Whether a file's first bytes are the signature of gzip.</summary>
    public static bool IsSignature(byte[] start) => start is [0x1F, 0x8B, ..];

    /// <summary>Returns a temporary file with the unpacked bytes. It throws if they exceed the limit, or if the file is damaged.</summary>
    public static Stream Unpack(Stream packed, string name, long limit = Limits.UnpackedBytes)
    {
        var copy = TemporaryFile.Create();
        try
        {
            using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
            byte[] buffer = new byte[1 << 20];
            while (Read(unpacked, buffer, name) is > 0 and var count)
            {
                if (copy.Position + count > limit)
                    throw Limits.TooLargeUnpacked(name, "Pipe it in instead: gzip -dc FILE | fuzzyclust fit -");
                copy.Write(buffer, 0, count);
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    // A file that is cut short is an error only under the runtime's strict validation, which the project file turns on.
    private static int Read(GZipStream unpacked, byte[] buffer, string name)
    {
        try
        {
            return unpacked.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw new ToolException($"{name} is a gzip file that is damaged or cut short. Download or pack it again.");
        }
    }
}
