using System.Diagnostics;

namespace MLNet.FuzzyClustering.Benchmarks;

internal static class ChildProcess
{
    /// <summary>Runs a program and gives its standard output. Its errors go to the console.</summary>
    /// <exception cref="System.ComponentModel.Win32Exception">The program is not installed.</exception>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static string Run(string program, params object[] arguments) => RunWithin(Timeout.InfiniteTimeSpan, program, arguments)!;

    /// <summary>As <see cref="Run"/>, but stops the program at the limit and gives null.</summary>
    public static string? RunWithin(TimeSpan limit, string program, params object[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments.Select(argument => $"{argument}")) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(limit))
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            return null;
        }

        int code = process.ExitCode;
        return code == 0 ? output.Result : throw new InvalidOperationException($"{program} exited with code {code}.");
    }
}
