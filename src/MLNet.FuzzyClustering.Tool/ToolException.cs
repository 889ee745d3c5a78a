namespace MLNet.FuzzyClustering.Tool;

/// <summary>
/// An error caused by the user's input. The message is all that the user sees, so it states both the cause and how to fix it.
/// </summary>
internal class ToolException(string message) : Exception(message)
{
    /// <summary>The process's exit codes: for a failed command, for a wrong command line, and for an interruption by a signal.</summary>
    public const int Failed = 1, UsageError = 2, Interrupted = 130;

    public int ExitCode { get; private init; } = Failed;

    /// <summary>Creates an error in the command line itself, which does not depend on the contents of any file.</summary>
    public static ToolException Usage(string message) => new(message) { ExitCode = UsageError };
}
