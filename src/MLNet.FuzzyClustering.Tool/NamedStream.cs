namespace MLNet.FuzzyClustering.Tool;

/// <summary>A stream whose failure to write is reported with the name that the user knows it by, and with the cause.</summary>
/// <param name="inner">
/// The stream, which this one owns. It must not buffer, because a buffer would also be written by a read or a seek.
/// </param>
/// <param name="name">What to call it, such as the output file for which it is a temporary one.</param>
internal sealed class NamedStream(Stream inner, string name) : Stream
{
    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (ArgumentOutOfRangeException)
        {
            // This is how .NET reports the system's error EFBIG.
            throw new ToolException(
                $"Cannot write {name}: it would pass the largest file size that the disk or the limit (ulimit -f) allows.");
        }
        catch (IOException error)
        {
            // The system's message ends in the path, which may be a temporary one.
            throw new ToolException($"Cannot write {name}: {error.Message.Split(" : '")[0].TrimEnd('.')}.");
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) => inner.Read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);

    public override void Flush() => inner.Flush();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
