using System.CommandLine;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>
/// The base class of the commands. It opens the data file, shows progress, commits the output files and then prints the result.
/// </summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <param name="label">The name of the label column, or null.</param>
    /// <param name="model">The saved model that will score the rows, which knows their names and missing values, or null.</param>
    protected delegate Table TableSource(string? label, SavedModel? model);

    protected InputFlags Input { get; } = new();

    protected Option<string?> Label { get; } =
        Flags.Text("--label", "COL", "A column of known classes, to compare the clusters with. It is not clustered on.");

    protected Option<string?> Weight { get; } =
        Flags.Text("--weight", "COL", "A column of weights. A weight of 2 counts as the row twice.");

    protected Option<bool> Json { get; } = Flags.Switch("--json", "Print one JSON object, and nothing else.");

    /// <summary>
    /// Does the command's work, commits its output files and then prints the result. A cancellation ends the wait at once, even if the work
    /// is blocked, and the data file is then left open.
    /// </summary>
    public void Run(ParseResult parsed, Terminal terminal, CancellationToken token)
    {
        using var outputs = new OutputFiles([parsed.GetRequiredValue(Input.Data), .. OtherInputs(parsed)], token);
        InputFile? file = null;
        try
        {
            var print = terminal.Await(show =>
            {
                var settings = Input.Read(parsed);
                Table ReadTable(string? label, SavedModel? model)
                {
                    file = InputFile.Open(parsed.GetRequiredValue(Input.Data), terminal.OpenInput);
                    show($"Reading {file.Name}");
                    var informed = model is null ? settings : settings with
                    {
                        MissingTexts = [.. settings.MissingTexts.Union(model.MissingTexts)],
                        KnownNames = ModelInput.ListNames(model),
                    };
                    return TableReader.Read(file, informed, label, token);
                }

                var result = Work(parsed, ReadTable, outputs, new(show, token));
                outputs.Commit();
                return result;
            }, token);

            // The progress display has ended by now. Printing also runs on another thread, because it can block on a pipe that nobody
            // reads.
            (terminal with { ShowsProgress = false }).Await(_ =>
            {
                print(terminal);
                terminal.Out.Flush();
                return true;
            }, token);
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

    /// <summary>Returns the input files besides the data file, so that no output overwrites them.</summary>
    protected virtual IEnumerable<string> OtherInputs(ParseResult parsed) => [];

    /// <summary>Does the command's work and writes its files.</summary>
    /// <param name="parsed">The parsed command line.</param>
    /// <param name="readTable">Reads the data file.</param>
    /// <param name="outputs">Opens the output files, which are committed after this method returns.</param>
    /// <param name="job">Receives progress messages and carries the cancellation token.</param>
    /// <returns>An action that prints the result. It is called once the files are in place.</returns>
    protected abstract Action<Terminal> Work(ParseResult parsed, TableSource readTable, OutputFiles outputs, Job job);
}
