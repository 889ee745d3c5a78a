using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>Runs a command line, and turns any failure into one line and an exit code.</summary>
internal static class Cli
{
    /// <summary>
    /// Runs the command under the invariant culture, and returns the exit code: 0, or one of those of <see cref="ToolException"/>.
    /// </summary>
    public static int Run(string[] arguments, Terminal terminal, CancellationToken token)
    {
        // The threads that this thread starts inherit its culture.
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        try
        {
            Dispatch(arguments, terminal, token);
            return 0;
        }
        catch (Exception error)
        {
            var (message, exitCode) = (error is AggregateException { InnerException: { } inner } ? inner : error) switch
            {
                _ when token.IsCancellationRequested => ("Interrupted.", ToolException.Interrupted),
                ToolException known => (known.Message, known.ExitCode),
                OutOfMemoryException => ("There is not enough memory. Use fewer rows, columns or clusters.", ToolException.Failed),
                (IOException or UnauthorizedAccessException) and var system => (system.Message, ToolException.Failed),
                var bug => ($"{bug.Message} This is a fault of fuzzyclust ({bug.GetType().Name}).", ToolException.Failed),
            };
            terminal.Error.WriteLine($"error: {Words.EscapeControls(message)}");
            return exitCode;
        }
    }

    /// <summary>
    /// Parses the command line and runs its command, or else prints the help or the version. With no arguments it prints the help.
    /// </summary>
    private static void Dispatch(string[] arguments, Terminal terminal, CancellationToken token)
    {
        RootCommand root = [FitCommand.CreateAuto(), FitCommand.CreateFit(), new PredictCommand(), new EvaluateCommand()];
        root.Description = "Fuzzy clustering of a table in a file. Start with: fuzzyclust auto DATA --report report.html";

        // Without response files, a column's name may start with @.
        var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (FindUsageError(parsed) is { } message)
            throw ToolException.Usage(message);
        if (parsed.Action is null && parsed.CommandResult.Command is ToolCommand command)
        {
            command.Run(parsed, terminal, token);
            return;
        }

        parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, ProcessTerminationTimeout = null });
        terminal.Out.Flush();
    }

    /// <summary>Returns the message for an error in the command line, or null if there is none.</summary>
    private static string? FindUsageError(ParseResult parsed)
    {
        if (parsed.CommandResult.Command is not ToolCommand command)
        {
            string given = parsed.Tokens is [var first, ..] ? $", not {Words.Quote(first.Value)}" : "";
            return parsed.Errors is [] ? null : $"The command is auto, fit, predict or evaluate{given}.";
        }

        // The parser reads an unknown flag as the data file or as one more item of a list. It then reports no error, or an error about
        // the next word, so unknown flags are detected here.
        string help = $"See fuzzyclust {command.Name} --help.";
        var unknown = parsed.Tokens.TakeWhile(word => word.Type != TokenType.DoubleDash)
            .FirstOrDefault(word => word is { Type: TokenType.Argument, Value: ['-', '-', >= 'a' and <= 'z', ..] });
        if (unknown is not null)
        {
            bool HasFlag(Command each) => each.Options.Any(option => option.Name == unknown.Value);
            return HasFlag(command) ? $"The flag before {unknown.Value} needs a value. {help}"
                : parsed.RootCommandResult.Command.Subcommands.FirstOrDefault(HasFlag) is { } other
                    ? $"{command.Name} has no flag {unknown.Value}, but {other.Name} has. {help}"
                : $"{command.Name} has no flag {Words.Shorten(unknown.Value)}. {help}";
        }

        return parsed.Errors is [] ? null
            : parsed.Errors[0].SymbolResult is ArgumentResult { Argument.Name: "DATA" }
                ? $"{command.Name} needs a data file, before any flag that takes a list. {help}"
            : $"{parsed.Errors[0].Message} {help}";
    }
}
