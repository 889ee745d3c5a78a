using System.Diagnostics;

namespace MLNet.FuzzyClustering.Benchmarks;

internal static class ChildProcess
{
    /// <summary>Runs a program and gives its standard output. Its errors go to the console.</summary>
    /// <exception cref="System.ComponentModel.Win32Exception">The program is not installed.</exception>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static string Run(string program, params object[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments.Select(argument => $"{argument}")) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} exited with code {process.ExitCode}.");
    }
}
