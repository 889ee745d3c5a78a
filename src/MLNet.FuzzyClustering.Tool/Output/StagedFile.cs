namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// One file of <see cref="OutputFiles"/>. It is written to a temporary file, and reaches its destination only when it is complete.
/// </summary>
internal sealed class StagedFile : IDisposable
{
    // The path as the user gave it, and the same path with its links resolved.
    private readonly string _name, _target;

    // The path of the temporary file. It is null if the destination is a device or a pipe, which a rename would replace with a file.
    private readonly string? _temporary;
    private readonly NamedStream _stream;
    private readonly NamedStream? _device;
    private readonly FileStream? _file;

    /// <summary>
    /// Creates the temporary file beside the destination, with the Unix permissions of any file that it will replace. For a device or a
    /// pipe, it opens the destination now and uses a scratch file instead.
    /// </summary>
    private StagedFile(string name, string target)
    {
        (_name, _target) = (name, target);
        if (File.Exists(name) || IsDevice(name))
        {
            // Opening the destination now also detects a file that is read-only, or open in Excel.
            var existing = new FileStream(name, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            if (!existing.CanSeek || IsDevice(name) || IsDevice(target))
            {
                (_device, _stream) = (new(existing, name), TemporaryFile.Create());
                return;
            }

            existing.Dispose();
        }

        _temporary = Path.Combine(Path.GetDirectoryName(target)!, $".fuzzyclust-{Path.GetRandomFileName()}.tmp");
        _file = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        _stream = new(_file, name);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(_file.SafeFileHandle, File.GetUnixFileMode(target));
    }

    public Stream Stream => _stream;

    public static StagedFile Create(string name, string target) => Guard(name, () => new StagedFile(name, target));

    public static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>
    /// Flushes and closes the temporary file. If the destination is a device or a pipe, it also copies the contents there.
    /// </summary>
    public void Finish() => Guard(_name, () =>
    {
        _file?.Flush(flushToDisk: true);
        if (_device is not null)
        {
            _stream.Position = 0;
            if (_device.CanSeek)
                _device.Seek(0, SeekOrigin.End);
            _stream.CopyTo(_device);
        }

        _stream.Dispose();
        return true;
    });

    /// <summary>
    /// Renames the temporary file to the destination, replacing any file there. Call it after <see cref="Finish"/>. It does nothing for a
    /// device or a pipe.
    /// </summary>
    public void Commit() => Guard(_name, () =>
    {
        if (_temporary is not null)
            File.Move(_temporary, _target, overwrite: true);
        return true;
    });

    public void Dispose()
    {
        if (_temporary is not null && File.Exists(_temporary))
            File.Delete(_temporary);
        _stream.Dispose();
        _device?.Dispose();
    }

    /// <summary>Runs a file operation, and turns an I/O or permission error into a message that names the user's file.</summary>
    private static T Guard<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (UnauthorizedAccessException)
        {
            throw new ToolException($"Cannot write {name}: it or its folder is read-only.");
        }
        catch (IOException error)
        {
            throw new ToolException($"Cannot write {name}: {error.Message}");
        }
    }
}
