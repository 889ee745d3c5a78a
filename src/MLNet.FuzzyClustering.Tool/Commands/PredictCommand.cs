using System.CommandLine;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>
/// The <c>predict</c> command, which scores a file with a saved model and writes its rows with their clusters and memberships.
/// </summary>
internal sealed class PredictCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.SavedModel();
    private readonly Option<string?> _output = Flags.Text("--output", "FILE", "Write the rows there, and not to standard output.");
    private readonly Option<bool> _withDistance =
        Flags.Switch("--with-distance", "Add the column center_distance: each row's distance to the nearest center, in the model's units.");

    public PredictCommand()
        : base("predict", "Give a file's rows their clusters and memberships under a saved model, as CSV.") =>
        AddAll([_model, _output, _withDistance, .. Input.Options]);

    protected override IEnumerable<string> OtherInputs(ParseResult parsed) => [parsed.GetRequiredValue(_model)];

    protected override Action<Terminal> Work(ParseResult parsed, TableSource readTable, OutputFiles outputs, Job job)
    {
        string? path = OutputFiles.IsStandardOutput(parsed.GetValue(_output)) ? null : parsed.GetValue(_output);
        RowsWriter.CheckName(path);
        var file = outputs.Add(_output.Name, path);
        var model = SavedModel.Load(parsed.GetRequiredValue(_model));
        var table = readTable(label: null, model);
        var input = new ModelInput(model, table, weights: null, job.Token);

        job.ShowStatus("Scoring the rows");
        var scores = new Scores(model.Stages, input.View, job.Token);
        var space = parsed.GetValue(_withDistance) ? new SavedSpace(model, input, table, weight: null, job.Token) : null;
        var writer = new RowsWriter(table, scores, path)
        {
            GetDistance = space is null ? null : row => model.Model.GetDistance(space.ModelValues(row)),
        };
        string[] warnings =
        [
            .. input.Warnings, .. Outcome.WarnOfUnclustered(table, scores, model.Model),
            .. DriftCheck.Run(model, input, table, weights: null, job)?.Warning is { } drift ? [drift] : Array.Empty<string>(),
            .. writer.Warnings(),
        ];
        if (file is null)
            return terminal => writer.Print(terminal, warnings, job.Token);

        job.ShowStatus("Writing the rows");
        writer.Write(file, job.Token);
        return terminal =>
        {
            var summary = new TextSummary(terminal);
            summary.Line(SummaryText.File(table));
            summary.WriteSizes(scores);
            summary.Finish([path!], warnings);
        };
    }
}
