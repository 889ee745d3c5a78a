namespace MLNet.FuzzyClustering.Tool;

/// <summary>Creates the scratch files that buffer piped input, and output that goes to a device or a pipe.</summary>
internal static class TemporaryFile
{
    /// <summary>Creates a file that the system removes when it is closed, even if the process is killed.</summary>
    public static FileStream Create()
    {
        string path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 1 << 16, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return stream;
    }
}
