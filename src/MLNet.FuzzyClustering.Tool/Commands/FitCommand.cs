using System.CommandLine;
using System.Text.RegularExpressions;
using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using MLNet.FuzzyClustering.Tool.Output;
using MLNet.FuzzyClustering.Tool.Report;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>
/// The <c>fit</c> command, which clusters a file, prints a summary, and can write the model, the scored rows and a report. The <c>auto</c>
/// command is the same with the table always prepared, and with <c>AutoClustering</c> in place of the flags about the algorithm.
/// </summary>
internal sealed partial class FitCommand : ToolCommand
{
    private readonly bool _isAuto;
    private readonly TrainerFlags _trainer = new();
    private readonly PreparationFlags _preparation = new();
    private readonly Option<string[]> _ignore =
        Flags.List("--ignore", "COL...", "Columns to leave out. A column is a name, or a number from 1.");
    private readonly Option<string[]> _features = Flags.List("--features", "COL...", "Use only these columns, even if they look like ids.");
    private readonly Option<string?> _model = Flags.Text("--model", "FILE", "Save the model, as an ML.NET zip.");
    private readonly Option<string?> _from =
        Flags.Text("--from", "MODEL", "Retrain a saved model, and keep its columns, scaling, algorithm and cluster numbers.");
    private readonly Option<string?> _output =
        Flags.Text("--output", "FILE", "Write the rows as CSV, with their clusters and memberships.");
    private readonly Option<string?> _report = Flags.Text("--report", "FILE", "Write a report with charts, as one HTML file.");

    // The flags that name imprecise values, each with the number of columns that make one value.
    private readonly (Option<string[]> Flag, int Size)[] _groups =
    [
        (Flags.List("--interval", "LOW HIGH...", "Pairs of columns that each bound one value (fuzzy-em)."), 2),
        (Flags.List("--triangle", "LOW PEAK HIGH...", "Triples of columns that each make one fuzzy number (fuzzy-em)."), 3),
        (Flags.List("--trapezoid", "A B C D...", "Quadruples of columns: the value lies in A..D, most possibly in B..C (fuzzy-em)."), 4),
    ];

    private FitCommand(string name, string description, bool isAuto)
        : base(name, description)
    {
        _isAuto = isAuto;
        Option[] shared = [Label, _ignore, _features, Weight, _model, _output, _report, Json, .. _preparation.Options, .. Input.Options];
        AddAll(isAuto
            ? [.. _trainer.OfAuto, .. shared]
            : [.. _trainer.Main, _preparation.Prepare, _from, .. shared, .. _groups.Select(group => group.Flag), .. _trainer.Advanced]);
    }

    [GeneratedRegex("(?<= )--[a-z-]+")]
    private static partial Regex FlagName { get; }

    public static FitCommand CreateFit() =>
        new("fit", "Find the clusters of a file's numbers with an algorithm of your choice.", isAuto: false);

    public static FitCommand CreateAuto() =>
        new("auto", "Prepare a file's numbers and categories, find its clusters, and describe them.", isAuto: true);

    protected override IEnumerable<string> OtherInputs(ParseResult parsed) => parsed.GetValue(_from) is { } path ? [path] : [];

    protected override Action<Terminal> Work(ParseResult parsed, TableSource readTable, OutputFiles outputs, Job job)
    {
        var (request, createSpace) =
            parsed.GetValue(_from) is { } path ? PlanRetraining(parsed, path, readTable, job) : PlanFirstFit(parsed, readTable, job);
        RowsWriter.CheckName(parsed.GetValue(_output));
        bool isJson = parsed.GetValue(Json), printsRows = OutputFiles.IsStandardOutput(parsed.GetValue(_output));
        if (isJson && printsRows)
            throw ToolException.Usage("--json and --output cannot both go to standard output. Name a file for the rows.");
        Stream? AddOutput(Option<string?> flag) => outputs.Add(flag.Name, parsed.GetValue(flag));
        var (modelFile, rowsFile, reportFile) = (AddOutput(_model), printsRows ? null : AddOutput(_output), AddOutput(_report));

        var space = createSpace();
        var table = space.Table;
        if (_trainer.GetMissing(parsed) == MissingValueHandling.Fail)
            NumericCheck.RequireComplete(table, space.Inputs);

        var fit = Fit.Run(space, request, needsAllMetrics: isJson, job);
        fit = fit with { Outcome = fit.Outcome with { Warnings = [.. fit.Outcome.Warnings.Select(PointToFit)] } };
        if (modelFile is not null)
            space.Save(new MLContext(), fit.Stage, fit.Trainer, modelFile);
        var writer = new RowsWriter(table, fit.Outcome.Scores, parsed.GetValue(_output));
        if (parsed.GetValue(_output) is not null)
            fit = fit with { Outcome = fit.Outcome with { Warnings = [.. fit.Outcome.Warnings, .. writer.Warnings()] } };
        if (rowsFile is not null)
        {
            job.ShowStatus("Writing the rows");
            writer.Write(rowsFile, job.Token);
        }

        if (reportFile is not null)
            HtmlReport.Write(fit, reportFile, job);
        string[] written = [.. new[] { _model, _output, _report }.Select(parsed.GetValue).OfType<string>()];
        return printsRows
            ? terminal => writer.Print(terminal, fit.Outcome.Warnings, job.Token)
            : terminal => Print(fit, isJson, written, terminal);
    }

    /// <summary>
    /// Checks the flags of a first fit. Returns its request, and the function that reads the file and chooses its features.
    /// </summary>
    private (FitRequest, Func<FeatureSpace>) PlanFirstFit(ParseResult parsed, TableSource readTable, Job job)
    {
        (string Flag, int, string[] Names)[] groups =
            [.. _groups.Select(group => (group.Flag.Name, group.Size, Names: parsed.GetValue(group.Flag) ?? []))
                .Where(group => group.Names is not [])];
        var request = _trainer.Read(parsed, groups.FirstOrDefault().Flag, _isAuto ? Algorithm.Auto : Algorithm.Fcm);
        var preparation = _preparation.Read(
            parsed,
            _isAuto,
            _trainer.HasNoScale(parsed) ? "--no-scale" : request.IsPrecomputed ? "--distance precomputed" : groups.FirstOrDefault().Flag);
        return (request, CreateSpace);

        FeatureSpace CreateSpace()
        {
            var table = readTable(parsed.GetValue(Label), model: null);
            table.ReadKnown(request.Known, job.Token);
            var choice = new ColumnChoice(table, new()
            {
                Features = parsed.GetValue(_features) ?? [],
                Ignored = parsed.GetValue(_ignore) ?? [],
                Weight = parsed.GetValue(Weight),
                Groups = groups,
                FindsGroups = request.Trainer.Algorithm == Algorithm.FuzzyEM && preparation is null,
                Preparation = preparation,
                IsDistanceMatrix = request.IsPrecomputed,
            });
            return preparation is null
                ? new NumericSpace(table, choice, request.Standardizes)
                : new PreparedSpace(
                    table, choice, preparation, fillsBlanks: !request.AllowsMissing && _trainer.GetMissing(parsed) is null, job);
        }
    }

    /// <summary>Does the same for a retraining, whose features the saved model makes.</summary>
    private (FitRequest, Func<FeatureSpace>) PlanRetraining(ParseResult parsed, string path, TableSource readTable, Job job)
    {
        Option[] decided =
            [_ignore, _features, _preparation.Prepare, .. _preparation.Options, .. _groups.Select(group => group.Flag),
                .. _trainer.OfFirstFit];
        if (Array.Find(decided, flag => parsed.GetResult(flag) is { Implicit: false }) is { } given)
            throw ToolException.Usage($"{given.Name} cannot go with --from, which keeps the model's own choice. Leave one of them out.");
        var model = SavedModel.Load(path);
        var request = _trainer.ReadForRetraining(parsed, model.Request);
        return (request, CreateSpace);

        FeatureSpace CreateSpace()
        {
            var table = readTable(parsed.GetValue(Label), model);
            var usualKnown = model.KnownColumnName is { } saved ? table.Columns.Find(saved) : null;
            table.ReadKnown(request.Known ?? (usualKnown is { IsEmpty: false } ? usualKnown.Name : null), job.Token);
            string? usual = model.WeightColumnName, name =
                parsed.GetValue(Weight) ?? (usual is null ? null : table.Columns.Find(usual)?.Name);
            var weight = NumericCheck.RequireWeights(table, name);
            var input = new ModelInput(model, table, weight, job.Token);
            var space = new SavedSpace(model, input, table, weight, job.Token);
            if (DriftCheck.Run(model, input, table, weight, job)?.RetrainingWarning is { } warning)
                space.Choice.Warnings.Add(warning);
            if (usual is not null && weight is null)
            {
                space.Choice.Warnings.Add(
                    $"{model.Name} was fitted with the weights in {Words.Quote(usual)}, which the file lacks, so all rows count alike.");
            }

            if (model.KnownColumnName is { } lacking && table.Known is null)
            {
                space.Choice.Warnings.Add($"{model.Name} was fitted with the known classes in {Words.Quote(lacking)}, which the file "
                    + "lacks. The clusters keep their names, but no labels guide them.");
            }

            return space;
        }
    }

    private static void Print(Fit fit, bool isJson, string[] written, Terminal terminal)
    {
        if (isJson)
        {
            JsonSummary.Write(terminal.Out, fit.Outcome, fit);
            return;
        }

        var summary = new TextSummary(terminal);
        summary.Write(fit);
        summary.Finish(written, fit.Outcome.Warnings);
    }

    /// <summary>Adds a sentence to a warning of <c>auto</c> whose advice names a flag that only <c>fit</c> has.</summary>
    private string PointToFit(string warning) =>
        _isAuto && FlagName.Matches(warning).FirstOrDefault(flag => Options.All(option => option.Name != flag.Value)) is { } absent
            ? $"{warning} For {absent.Value}, run fit --prepare in place of auto."
            : warning;
}
