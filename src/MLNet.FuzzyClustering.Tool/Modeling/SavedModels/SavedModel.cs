using System.Collections.Immutable;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using static Microsoft.ML.Transforms.NormalizingTransformer;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>
/// A loaded ML.NET model with a fuzzy clustering stage, for <c>predict</c> and <c>evaluate</c>. It may have been saved by this tool or by
/// another program.
/// </summary>
internal sealed class SavedModel
{
    private readonly string _featureColumnName;

    /// <summary>
    /// Finds the input columns that the model needs, and names its features after the slots of its feature column. A feature whose slot has
    /// no name is called feature_1, feature_2 and so on.
    /// </summary>
    private SavedModel(string name, ITransformer[] stages, DataViewSchema input)
    {
        (Name, Stages, Input) = (name, stages, input);
        var outputs = new StageOutputs(stages, input);
        ITransformer pipeline = new TransformerChain<ITransformer>(stages);
        Needed = [.. pipeline.GetRowToRowMapper(input).GetDependencies([outputs.Membership])];

        string[] Slots(string annotation) => outputs.Membership.Annotations.Schema.GetColumnOrNull(annotation) is null
            ? []
            : SlotNames(outputs.InputSchema[ReadText(outputs.Membership, annotation)]);
        _featureColumnName = ReadText(outputs.Membership, "FeatureColumnName");
        var (lower, upper) = (Slots("FeatureColumnName"), Slots("UpperFeatureColumnName"));

        // The first stages of this tool's models each add one vector, whose slots are named after the file's columns.
        var joins = StageOutputs.SchemaAfter(stages.TakeWhile(stage => stage is ColumnConcatenatingTransformer), input)
            .Skip(input.Count).Select(SlotNames).ToList();
        if (Model is FuzzyEMModel && joins.Count == Feature.KnotCount && joins.TrueForAll(join => join.Length == Model.NumberOfFeatures))
            (lower, upper, Bounds) = (joins[0], joins[^1], [.. joins[0].Select((_, j) => joins.Select(join => join[j]).ToArray())]);
        Features = [.. Enumerable.Range(0, Model.NumberOfFeatures).Select(j => lower.ElementAtOrDefault(j) is { Length: > 0 } slot
            ? Feature.NameOf(slot, upper.ElementAtOrDefault(j) ?? slot)
            : $"feature_{j + 1}")];
    }

    public string Name { get; }

    /// <summary>The stages up to and including the last clustering stage.</summary>
    public ITransformer[] Stages { get; }

    public FuzzyClusteringModel Model => Algorithm.Unwrap(((FuzzyClusteringTransformer)Stages[^1]).Model);

    public IEnumerable<TableFeaturizingTransformer> Featurizers => Stages.OfType<TableFeaturizingTransformer>();

    public DataViewSchema Input { get; }

    /// <summary>What <c>--na</c> named when this tool fitted the model.</summary>
    public string[] MissingTexts => ReadingRules.GetMissingTexts(Input);

    /// <summary>The columns of <see cref="Input"/> that the memberships depend on.</summary>
    public IReadOnlyList<DataViewSchema.Column> Needed { get; }

    public IReadOnlyList<string> Features { get; }

    /// <summary>
    /// For a fuzzy EM model that joins its knots from single columns, as this tool's do, the names of the four input columns of each
    /// feature (features x knots). Otherwise it is empty.
    /// </summary>
    public IReadOnlyList<string[]> Bounds { get; } = [];

    private ILookup<string, FeaturizedColumn> Treatments =>
        field ??= Featurizers.SelectMany(stage => stage.Columns).Where(column => column.NumberOfSlots > 0).ToLookup(column => column.Name);

    /// <summary>
    /// Loads a model, and drops any stages after its last fuzzy clustering stage. It throws if the file is damaged, or has no such stage or
    /// no input schema.
    /// </summary>
    public static SavedModel Load(string path)
    {
        using var file = InputFile.Open(path);
        ITransformer[] stages;
        DataViewSchema? input;
        try
        {
            stages = [.. Flatten(new MLContext().Model.Load(file.Rewind(), out input))];
            int last = Array.FindLastIndex(stages, stage => stage is FuzzyClusteringTransformer);
            return last < 0 ? throw new ToolException($"{file.Name} is an ML.NET model, but has no fuzzy clustering stage.")
                : input is null ? throw new ToolException($"{file.Name} was saved without its input schema, so its columns are unknown.")
                : new(file.Name, stages[..(last + 1)], input);
        }
        catch (Exception error) when (error is not ToolException)
        {
            // ML.NET throws nearly any kind of exception for a damaged file.
            throw new ToolException($"{file.Name} is no ML.NET model, or is damaged: {error.GetBaseException().Message}");
        }
    }

    /// <summary>Returns what <c>FeaturizeTable</c> does with an input column, or null if no such stage uses it.</summary>
    public FeaturizedColumn? FindTreatment(string name) => Treatments[name].FirstOrDefault();

    /// <summary>Returns the names of a vector column's slots, or an empty array if it has none.</summary>
    public static string[] SlotNames(DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        if (column.HasSlotNames())
            column.GetSlotNames(ref names);
        return [.. names.DenseValues().Select(name => name.ToString())];
    }

    /// <summary>
    /// Returns the centers (clusters x features) in the units of the input, or null if a stage does more than concatenate, convert,
    /// scale and featurize columns.
    /// </summary>
    public double[][]? FindCenters()
    {
        var scaling = Stages[..^1].Where(stage => stage is not (ColumnConcatenatingTransformer or TypeConvertingTransformer
            or ValueToKeyMappingTransformer)).ToList();

        // For fuzzy EM this tool scales each of the four knots by a stage of its own.
        if (scaling.TrueForAll(stage => stage is TableFeaturizingTransformer) && Stages is [.., TableFeaturizingTransformer, _]
            && Featurizers.Where(stage => stage.OutputColumnName == _featureColumnName).ToList() is [var featurizer]
            && (scaling.Count == 1 || Bounds.Count > 0))
        {
            return [.. Model.Centers.Select(featurizer.ToInputUnits)];
        }

        var (scales, offsets) = scaling switch
        {
            [] => ([.. Features.Select(_ => 1.0)], []),
            [NormalizingTransformer normalizer] when normalizer == Stages[^2] => normalizer.GetNormalizerModelParameters(0) switch
            {
                AffineNormalizerModelParameters<ImmutableArray<double>> doubles => (ToDoubles(doubles.Scale), ToDoubles(doubles.Offset)),
                AffineNormalizerModelParameters<ImmutableArray<float>> floats => (ToDoubles(floats.Scale), ToDoubles(floats.Offset)),
                _ => ([], []),
            },
            _ => (Array.Empty<double>(), Array.Empty<double>()),
        };
        double Unscale(double value, int j) => (value / scales[j]) + offsets.ElementAtOrDefault(j);
        return scales.Length != Features.Count || scales.Contains(0)
            ? null
            : [.. Model.Centers.Select(center => center.Select(Unscale).ToArray())];
    }

    private static double[] ToDoubles<T>(ImmutableArray<T> values) where T : System.Numerics.INumber<T> =>
        values.IsDefault ? [] : [.. values.Select(double.CreateChecked)];

    private static IEnumerable<ITransformer> Flatten(ITransformer stage) =>
        stage is IEnumerable<ITransformer> chain ? chain.SelectMany(Flatten) : [stage];

    private static string ReadText(DataViewSchema.Column column, string annotation)
    {
        ReadOnlyMemory<char> text = default;
        column.Annotations.GetValue(annotation, ref text);
        return text.ToString();
    }
}
