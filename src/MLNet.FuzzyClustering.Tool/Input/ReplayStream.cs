namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Makes a pipe seekable, by copying what has been read to a temporary file. It reads no further than it is asked to.</summary>
internal sealed class ReplayStream(Stream source) : Stream
{
    private readonly NamedStream _copy = TemporaryFile.Create();

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    /// <summary>The total length in bytes. Getting it reads the pipe to its end.</summary>
    public override long Length
    {
        get
        {
            long position = _copy.Position;
            _copy.Position = _copy.Length;
            source.CopyTo(_copy);
            _copy.Position = position;
            return _copy.Length;
        }
    }

    public override long Position
    {
        get => _copy.Position;
        set => _copy.Position = value <= _copy.Length ? value : Math.Min(value, Length);
    }

    public override int Read(Span<byte> buffer)
    {
        if (_copy.Position < _copy.Length)
            return _copy.Read(buffer);
        int count = source.Read(buffer);
        _copy.Write(buffer[..count]);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _copy.Dispose();
            source.Dispose();
        }

        base.Dispose(disposing);
    }
}
