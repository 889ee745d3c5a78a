namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>A data or model file, or a pipe, that can be read from its start any number of times.</summary>
internal sealed class InputFile : IDisposable
{
    public const string StandardInput = "-";

    private readonly Stream _stream;

    // The unpacked copy of a gzip file, which is read in its place.
    private Stream? _unpacked;

    // The file's length and time of last write when it was opened, for detecting changes. It is null for a pipe.
    private readonly (long Length, DateTime Written)? _stamp;

    private InputFile(string path, Stream stream)
    {
        (Path, _stream) = (path, stream.CanSeek ? stream : new ReplayStream(stream));
        _stamp = Stamp();
    }

    public string Path { get; }

    public string Name => Path == StandardInput ? "standard input" : System.IO.Path.GetFileName(Path);

    /// <summary>Whether <see cref="UnpackIfPacked"/> has found a gzip file.</summary>
    public bool IsPacked => _unpacked is not null;

    /// <summary>Opens a file, and turns any failure into a message for the user.</summary>
    /// <param name="path">The file's path, or <see cref="StandardInput"/>.</param>
    /// <param name="openStandardInput">Opens standard input. It is null where standard input is not allowed.</param>
    public static InputFile Open(string path, Func<Stream>? openStandardInput = null)
    {
        if (path == StandardInput && openStandardInput is not null)
            return new(path, openStandardInput());
        if (Directory.Exists(path))
            throw new ToolException($"{path} is a folder. Name a file in it.");
        try
        {
            // Excel keeps the files that it shows open for writing.
            return new(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new ToolException($"There is no file \"{path}\".");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"Cannot read {path}: {error.Message}");
        }
    }

    /// <summary>If the file is packed with gzip, makes every later reading give its unpacked bytes.</summary>
    public void UnpackIfPacked()
    {
        if (Gzip.IsSignature(Peek(2)))
            _unpacked = Gzip.Unpack(Rewind(), Name);
    }

    /// <summary>Moves the file's single, shared stream to its start and returns it. The caller must leave it open.</summary>
    public Stream Rewind()
    {
        var stream = _unpacked ?? _stream;
        stream.Position = 0;
        return stream;
    }

    /// <summary>Returns up to <paramref name="count"/> bytes from the start of the file.</summary>
    public byte[] Peek(int count)
    {
        byte[] start = new byte[count];
        return start[..Rewind().ReadAtLeast(start, count, throwOnEndOfStream: false)];
    }

    /// <summary>
    /// Runs a library's read, and reports its failure as a fault of the file, since such a library can throw nearly any kind of exception.
    /// </summary>
    /// <param name="fault">What to say of the file, such as "is a damaged workbook".</param>
    /// <param name="read">The read.</param>
    public T Guard<T>(string fault, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (ToolException or OutOfMemoryException))
        {
            throw new ToolException($"{Name} {fault}: {Words.Shorten(error.GetBaseException().Message, maxLength: 200)}");
        }
    }

    /// <inheritdoc cref="Guard{T}"/>
    public void Guard(string fault, Action read) => Guard(fault, () =>
    {
        read();
        return true;
    });

    public void CheckUnchanged()
    {
        if (Stamp() != _stamp)
            throw ChangedError();
    }

    public ToolException ChangedError() => new($"{Name} changed while it was being read. Run the command again.");

    public void Dispose()
    {
        _unpacked?.Dispose();
        _stream.Dispose();
    }

    private (long, DateTime)? Stamp() => _stream is FileStream file ? (file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle)) : null;
}
