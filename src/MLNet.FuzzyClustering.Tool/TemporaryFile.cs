namespace MLNet.FuzzyClustering.Tool;

/// <summary>Creates the scratch files that buffer piped or packed input, and output that goes to a device or a pipe.</summary>
internal static class TemporaryFile
{
    /// <summary>Creates a file that the system removes when it is closed, even if the process is killed.</summary>
    public static NamedStream Create()
    {
        string path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return new(stream, $"a temporary file in {Path.GetDirectoryName(path)}");
    }
}
