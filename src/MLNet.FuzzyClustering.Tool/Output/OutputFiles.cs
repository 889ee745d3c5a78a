using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>The files of one run. Each is written under another name, and they take their own only when all are complete.</summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly Lock _lock = new();
    private readonly List<(string Role, string Path)> _used = [];
    private readonly List<StagedFile> _files = [];
    private readonly CancellationToken _token;
    private bool _isClosed;

    /// <param name="inputs">The files that may not be written over.</param>
    /// <param name="token">Once it is canceled, nothing is committed.</param>
    public OutputFiles(IEnumerable<string> inputs, CancellationToken token)
    {
        _token = token;
        _used.AddRange(inputs.Select(input => input == InputFile.StandardInput ? "/dev/stdin" : input)
            .Where(File.Exists).Select(input => ("the input", RealPath.Of(input))));
    }

    /// <summary>Opening it again by such a name would write over what a redirection has put there.</summary>
    public static bool IsStandardOutput(string? path) => path is "-" or "/dev/stdout" or "/dev/fd/1";

    /// <summary>Checks a destination before any work is done. Null for no path.</summary>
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

    public ToolException Explain(IOException error) => new(_files.Aggregate(error.Message, (message, file) => file.Rename(message)));

    public void Commit()
    {
        // What can still fail, such as a full disk, fails before any file has been replaced.
        _files.ForEach(file => file.Finish());
        lock (_lock)
        {
            _token.ThrowIfCancellationRequested();
            _files.ForEach(file => file.Commit());
        }
    }

    /// <summary>Removes what was not committed. After an interruption, another thread may still be writing it.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isClosed = true;
            _files.ForEach(file => file.Dispose());
        }
    }
}
