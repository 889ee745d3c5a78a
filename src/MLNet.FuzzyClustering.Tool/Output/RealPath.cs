namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static class RealPath
{
    /// <summary>The full path, with every link in it followed.</summary>
    public static string Of(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;

        var entry = new FileInfo(Path.Combine(Of(folder), Path.GetFileName(full)));

        // Resolving to the end throws for links that form a circle, which would otherwise recur without end.
        return entry.LinkTarget is null ? entry.FullName : Of(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Names that differ only in case are one file unless the folder lists both, as a case-sensitive one can.</summary>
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
