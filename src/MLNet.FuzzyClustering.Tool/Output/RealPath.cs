namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// Tells whether two paths lead to the same file, so that <see cref="OutputFiles"/> can refuse to overwrite an input or another output.
/// </summary>
internal static class RealPath
{
    /// <summary>Returns the full path, with every symbolic link in it resolved.</summary>
    public static string Of(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;

        var entry = new FileInfo(Path.Combine(Of(folder), Path.GetFileName(full)));

        // Asking for the final target throws for a cycle of links, which would otherwise make this method recurse forever.
        return entry.LinkTarget is null ? entry.FullName : Of(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>
    /// Whether two resolved paths name the same file. Names that differ only in case do, unless the folder lists both, as a
    /// case-sensitive file system can.
    /// </summary>
    public static bool AreSame(string first, string second)
    {
        if (first == second || !first.Normalize().Equals(second.Normalize(), StringComparison.OrdinalIgnoreCase))
            return first == second;
        return File.Exists(first) && File.Exists(second)
            ? !(IsListed(first) && IsListed(second) && Path.GetFileName(first) != Path.GetFileName(second))
            : !OperatingSystem.IsLinux();
    }

    private static bool IsListed(string path) => Directory.EnumerateFiles(Path.GetDirectoryName(path)!).Contains(path);
}
