using System.ComponentModel;

namespace MLNet.FuzzyClustering.Benchmarks;

internal static class Python
{
    /// <summary>The output of a script of this project, or null if what it needs is not installed.</summary>
    public static string? Run(string script, params object[] arguments)
    {
        try
        {
            return ChildProcess.Run(
                Environment.GetEnvironmentVariable("PYTHON") ?? "python3", [Path.Combine(AppContext.BaseDirectory, script), .. arguments]);
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine($"The peers were not run: {exception.Message} {script} says what it needs; PYTHON names its "
                + "interpreter.");
            return null;
        }
    }
}
