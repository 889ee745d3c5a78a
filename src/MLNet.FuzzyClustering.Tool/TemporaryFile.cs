namespace MLNet.FuzzyClustering.Tool;

internal static class TemporaryFile
{
    /// <summary>A file that the system removes when it is closed, also if the process is killed.</summary>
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
