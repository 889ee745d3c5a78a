using System.Diagnostics;

namespace MLNet.FuzzyClustering.Tests.Support;

internal static class OtherProcess
{
    /// <summary>Runs one of the host programs, which has to succeed, and gives its output.</summary>
    public static async Task<string> Run(string host, string[] arguments, int? heapLimitMb = null)
    {
        string assembly = Path.Combine(AppContext.BaseDirectory, $"MLNet.FuzzyClustering.{host}.dll");
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [assembly, .. arguments]);
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        if (heapLimitMb is { } limit)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{limit << 20:x}";

        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        string errors = await process.StandardError.ReadToEndAsync();
        Assert.True(errors == "", errors);
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
        return await output;
    }
}
