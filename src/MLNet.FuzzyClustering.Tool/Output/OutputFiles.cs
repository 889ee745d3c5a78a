using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// The output files of one command. Each is written under a temporary name, and they are renamed only when all are complete.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly Lock _lock = new();

    // The resolved paths of the inputs and outputs so far, each with the words that describe it in an error about a clash.
    private readonly List<(string Role, string Path)> _used = [];
    private readonly List<StagedFile> _files = [];
    private readonly CancellationToken _token;
    private bool _isClosed;

    /// <summary>Creates an empty set of output files.</summary>
    /// <param name="inputs">The files that must not be overwritten.</param>
    /// <param name="token">Once it is canceled, nothing is committed.</param>
    public OutputFiles(IEnumerable<string> inputs, CancellationToken token)
    {
        _token = token;
        _used.AddRange(inputs.Select(input => input == InputFile.StandardInput ? "/dev/stdin" : input)
            .Where(File.Exists).Select(input => ("the input", RealPath.Of(input))));
    }

    /// <summary>
    /// Whether the path names standard output. Such a path must not be opened as a file, because that would overwrite what a redirection
    /// has already put there.
    /// </summary>
    public static bool IsStandardOutput(string? path) => path is "-" or "/dev/stdout" or "/dev/fd/1";

    /// <summary>
    /// Checks a destination before any work is done, and returns the stream to write it through. It returns null if
    /// <paramref name="path"/> is null.
    /// </summary>
    public Stream? Add(string flag, string? path)
    {
        if (path is null)
            return null;
        if (path == "" || IsStandardOutput(path))
            throw ToolException.Usage($"{flag} needs the name of a file.");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new ToolException($"{flag} names {path}, which is a folder. Name a file in it.");

        string real = RealPath.Of(path);
        if (!Directory.Exists(Path.GetDirectoryName(real)) && !StagedFile.IsDevice(path))
            throw new ToolException($"{flag} names {path}, but there is no folder {Path.GetDirectoryName(path)}.");
        if (_used.Find(used => RealPath.AreSame(used.Path, real)).Role is { } role && real != "/dev/null")
            throw new ToolException($"{flag} names {path}, which is {role}. Choose another name.");

        _used.Add(($"also the file of {flag}", real));
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            _files.Add(StagedFile.Create(path, real));
            return _files[^1].Stream;
        }
    }

    public void Commit()
    {
        // All files are flushed first, so that a failure such as a full disk occurs before any file has been replaced.
        _files.ForEach(file => file.Finish());
        lock (_lock)
        {
            _token.ThrowIfCancellationRequested();
            _files.ForEach(file => file.Commit());
        }
    }

    /// <summary>Deletes the files that were not committed. After an interruption, another thread may still be writing them.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isClosed = true;
            _files.ForEach(file => file.Dispose());
        }
    }
}
