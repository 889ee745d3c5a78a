using System.CommandLine;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Modeling.Messages;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>
/// The <c>evaluate</c> command, which scores a file with a saved model and prints the validity indices and the agreement with a label.
/// </summary>
internal sealed class EvaluateCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.SavedModel();

    public EvaluateCommand()
        : base("evaluate", "Measure how well a saved model suits a file.") => AddAll([_model, Label, Weight, Json, .. Input.Options]);

    protected override Action<Terminal> Work(ParseResult parsed, TableSource readTable, OutputFiles outputs, Job job)
    {
        var model = SavedModel.Load(parsed.GetRequiredValue(_model));
        var table = readTable(parsed.GetValue(Label), model);
        var weights = NumericCheck.RequireWeights(table, parsed.GetValue(Weight));
        var input = new ModelInput(model, table, weights, job.Token);

        var (scores, metrics) = new LibraryMessages(model.Features).Guard(
            () => Outcome.ScoreAndEvaluate(model.Stages, input.View, input.Extras, headlineRows: null, job));
        List<string> warnings = [.. input.Warnings, .. Outcome.WarnOfUnclustered(table, scores, model.Model)];
        var drift = DriftCheck.Run(model, input, table, weights, job);
        if (drift?.Warning is { } warning)
            warnings.Add(warning);
        bool isJson = parsed.GetValue(Json);
        var inverse = model.FindInverse();
        if (inverse is null && isJson)
            warnings.Add(SavedModel.CentersInOwnUnits);

        double[][] centers = [.. model.Model.Centers.Select(inverse ?? Enumerable.ToArray)];
        var outcome = new Outcome(table, model.Model, model.Features, centers, scores, metrics, warnings);
        return isJson ? terminal => JsonSummary.Write(terminal.Out, outcome, drift: drift) : terminal =>
        {
            var summary = new TextSummary(terminal);
            summary.Write(outcome);
            summary.Finish([], warnings);
        };
    }
}
