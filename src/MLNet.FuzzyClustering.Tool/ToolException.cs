namespace MLNet.FuzzyClustering.Tool;

/// <summary>A fault of the input. The message is all that the user sees, so it names the cause and the cure.</summary>
internal class ToolException(string message) : Exception(message)
{
    public const int Failed = 1, Misused = 2, Interrupted = 130;

    public int ExitCode { get; private init; } = Failed;

    /// <summary>A fault of the command line, whatever the files hold.</summary>
    public static ToolException Usage(string message) => new(message) { ExitCode = Misused };
}
