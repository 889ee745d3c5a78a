using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Tables.Columns;
using MLNet.FuzzyClustering.Tables.Featurizing;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Turns the numbers, flags, text and keys of a table into one vector on which distances make sense. It reads the data once, in bounded
/// memory. Fitting does not change the estimator, so it can be fitted many times, also concurrently.
/// </summary>
public sealed class TableFeaturizingEstimator : IEstimator<TableFeaturizingTransformer>
{
    private const string NameColumns = "Give FeaturizeTable the name of its output first, and then the names of the columns to cluster on.";

    private readonly IHostEnvironment _environment;
    private readonly string _outputName;
    private readonly string[] _inputNames;
    private readonly TableFeaturizingOptions _options;

    internal TableFeaturizingEstimator(
        TransformsCatalog catalog, string outputColumnName, TableFeaturizingOptions options, string[] inputColumnNames)
    {
        OptionCheck.CheckName(outputColumnName, nameof(outputColumnName));
        foreach (string name in inputColumnNames)
            OptionCheck.CheckName(name, nameof(inputColumnNames));
        if (inputColumnNames.CountBy(name => name).FirstOrDefault(uses => uses.Value > 1).Key is { } repeated)
        {
            throw OptionCheck.OptionError(
                nameof(inputColumnNames), $"has '{repeated}' twice. To make it count more, set its weight in ColumnWeights.");
        }

        (_environment, _outputName, _options) = (MappingStage.EnvironmentOf(catalog), outputColumnName, options.ValidatedCopy());
        _inputNames = inputColumnNames is [] ? [outputColumnName] : [.. inputColumnNames];
    }

    /// <summary>Chooses each column's treatment, and learns its scale or its categories.</summary>
    /// <param name="input">The rows to learn from.</param>
    /// <exception cref="ArgumentException">A column is missing or has an unsuitable type, or a treatment does not suit it.</exception>
    /// <exception cref="InvalidOperationException">There are no rows, or every column has to be left out.</exception>
    /// <exception cref="OperationCanceledException">The options' token was canceled, or the <c>MLContext</c> was.</exception>
    public TableFeaturizingTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        InputColumns.RequireAll(_inputNames, input.Schema, NameColumns);
        var columns = Array.ConvertAll(_inputNames, name => TableColumn.Create(input.Schema[name]));
        TableColumn.MakeFieldNamesDistinct(columns);
        RequireInputs(_options.Treatments.Keys, nameof(_options.Treatments), columns);
        RequireInputs(_options.ColumnWeights.Keys, nameof(_options.ColumnWeights), columns);

        var survey = ContextCancellation.Run(
            _environment, token => new TableSurvey(input, columns, _options, token), _options.CancellationToken);
        var planner = new TablePlanner(survey, _options);
        var stage = new TableFeaturizingTransformer(_environment, planner.Plan(_outputName), [.. planner.Warnings]);

        using var channel = _environment.Start(nameof(TableFeaturizingEstimator));
        planner.Warnings.ForEach(new TrainingLog(channel).Warn);
        return stage;
    }

    /// <summary>Returns the columns that the fitted stage will produce for an input with the given columns.</summary>
    /// <param name="inputSchema">The input's columns.</param>
    /// <exception cref="ArgumentException">A column is missing or has an unsuitable type.</exception>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        InputColumns.RequireAll(_inputNames, inputSchema.Select(column => column.Name), NameColumns);
        HashSet<string> names = [.. _inputNames];
        foreach (var column in inputSchema.Where(column => names.Contains(column.Name)))
            TableColumn.Check(column);
        inputSchema.CheckWeights(_options.ExampleWeightColumnName);
        return inputSchema.With(PreparedColumn.Shape(_outputName, _options.ItemType));
    }

    /// <summary>Throws if an option names something that is neither an input column nor a slot of one, which would go unnoticed.</summary>
    private static void RequireInputs(IEnumerable<string> names, string option, TableColumn[] columns)
    {
        string[] unknown = [.. names.Except(columns.SelectMany(
            column => column.Width > TableColumn.MostFieldsSummarized ? [column.Name] : column.FieldNames.Append(column.Name)))];
        if (unknown.Length > 0)
        {
            throw Errors.Argument(
                DiagnosticCode.InvalidOption,
                $"{option} names {Mention.Columns(unknown)}, but the inputs are "
                + $"{MessageFormat.List([.. columns.Select(column => $"'{column.Name}'")])}. Correct the name, or add it to the inputs.",
                option);
        }
    }
}
