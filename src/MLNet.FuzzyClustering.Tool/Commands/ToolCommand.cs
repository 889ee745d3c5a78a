using System.CommandLine;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>A command that reads a data file.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    protected InputFlags Input { get; } = new();

    protected Option<string?> Label { get; } =
        Flags.Text("--label", "COL", "A column of known classes, to compare the clusters with. It is not clustered on.");

    protected Option<string?> Weight { get; } =
        Flags.Text("--weight", "COL", "A column of weights. A weight of 2 counts as the row twice.");

    protected Option<bool> Json { get; } = Flags.Switch("--json", "Print one JSON object, and nothing else.");

    public void Run(ParseResult parsed, Terminal terminal, CancellationToken token)
    {
        using var outputs = new OutputFiles([parsed.GetRequiredValue(Input.Data), .. OtherInputs(parsed)], token);
        InputFile? file = null;
        try
        {
            var print = terminal.Await(show =>
            {
                var settings = Input.Read(parsed);
                Table ReadTable(string? label)
                {
                    file = InputFile.Open(parsed.GetRequiredValue(Input.Data), terminal.OpenInput);
                    show($"Reading {file.Name}");
                    return TableReader.Read(file, settings, label, token);
                }

                var result = Work(parsed, ReadTable, outputs, new(show, token));
                outputs.Commit();
                return result;
            }, token);

            // The progress display is gone by now. Printing can block too, in a pipe that nobody reads.
            (terminal with { ShowsProgress = false }).Await(_ =>
            {
                print(terminal);
                terminal.Out.Flush();
                return true;
            }, token);
        }
        catch (IOException error)
        {
            throw outputs.Explain(error);
        }
        finally
        {
            if (!token.IsCancellationRequested)
                file?.Dispose();
        }
    }

    protected void AddAll(IEnumerable<Option> options)
    {
        Add(Input.Data);
        foreach (var option in options)
            Add(option);
    }

    protected virtual IEnumerable<string> OtherInputs(ParseResult parsed) => [];

    /// <summary>Does the work and writes the files.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="readTable">Reads the data, with the label's column or null.</param>
    /// <param name="outputs">Where files are written.</param>
    /// <param name="job">The progress and the token.</param>
    /// <returns>What prints the result, once the files are in place.</returns>
    protected abstract Action<Terminal> Work(ParseResult parsed, Func<string?, Table> readTable, OutputFiles outputs, Job job);
}
