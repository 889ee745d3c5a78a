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
/// A loaded ML.NET model with a fuzzy clustering stage, for <c>predict</c>, <c>evaluate</c> and <c>fit --from</c>. It may have been saved
/// by this tool or by another program.
/// </summary>
internal sealed class SavedModel
{
    public const string CentersInOwnUnits = "The centers are in the model's own units, as its stages do more than scale the columns.";

    /// <summary>
    /// Finds the input columns that the model needs, and names its features after the slots of its feature column. A feature whose slot has
    /// no name is called feature_1, feature_2 and so on.
    /// </summary>
    private SavedModel(string name, ITransformer[] stages, ITransformer[] laterStages, DataViewSchema input)
    {
        (Name, Stages, LaterStages, Input) = (name, stages, laterStages, input);
        var outputs = new StageOutputs(stages, input);
        ITransformer pipeline = new TransformerChain<ITransformer>(stages);
        Needed = [.. pipeline.GetRowToRowMapper(input).GetDependencies([outputs.Membership])];

        (FeatureColumnName, HasNoise) = (ReadText(outputs.Membership, "FeatureColumnName")!, outputs.Noise is not null);
        string upperName = ReadText(outputs.Membership, "UpperFeatureColumnName") ?? FeatureColumnName;
        var (lower, upper) = (SlotNames(outputs.InputSchema[FeatureColumnName]), SlotNames(outputs.InputSchema[upperName]));
        VectorNames = upperName == FeatureColumnName ? [upperName] : [FeatureColumnName, FeatureColumnName, upperName, upperName];

        // The first stages of this tool's models each add one vector, whose slots are named after the file's columns.
        var joined = StageOutputs.SchemaAfter(stages.TakeWhile(stage => stage is ColumnConcatenatingTransformer), input).Skip(input.Count);
        var joins = joined.Select(SlotNames).ToList();
        if (Model is FuzzyEMModel && joins.Count == Feature.KnotCount && joins.TrueForAll(join => join.Length == Model.NumberOfFeatures))
        {
            (lower, upper, Bounds) = (joins[0], joins[^1], [.. joins[0].Select((_, j) => joins.Select(join => join[j]).ToArray())]);
            VectorNames = [.. joined.Select(column => column.Name)];
        }

        Features = [.. Enumerable.Range(0, Model.NumberOfFeatures).Select(j => lower.ElementAtOrDefault(j) is { Length: > 0 } slot
            ? Feature.NameOf(slot, upper.ElementAtOrDefault(j) ?? slot)
            : $"feature_{j + 1}")];
    }

    public string Name { get; }

    public required string Path { get; init; }

    /// <summary>The stages up to and including the last clustering stage.</summary>
    public ITransformer[] Stages { get; }

    /// <summary>The stages after that one, which only a retraining needs, to save them again.</summary>
    public ITransformer[] LaterStages { get; }

    public FuzzyClusteringTransformer Stage => (FuzzyClusteringTransformer)Stages[^1];

    public FuzzyClusteringModel Model => Algorithm.Unwrap(Stage.Model);

    public string FeatureColumnName { get; }

    /// <summary>The vectors that the clustering stage reads: the features, or the four knots of imprecise values.</summary>
    public string[] VectorNames { get; }

    public bool HasNoise { get; }

    /// <summary>The request that would fit this model again.</summary>
    public FitRequest Request => SavedSettings.Read(Stage.Model, HasNoise, InputAnnotations.GetSettings(Input));

    /// <summary>The column that <c>--weight</c> named when this tool fitted the model, or null.</summary>
    public string? WeightColumnName => SavedSettings.FindWeightColumn(InputAnnotations.GetSettings(Input));

    /// <summary>The column that <c>--known</c> named when this tool fitted the model, or null.</summary>
    public string? KnownColumnName => SavedSettings.FindKnownColumn(InputAnnotations.GetSettings(Input));

    /// <summary>The features that scoring does not read: in a model of precomputed distances, all but those to the medoids.</summary>
    public IEnumerable<string> UnreadFeatures => Model is FuzzyCMedoidsModel { Distance: DistanceMetric.Precomputed } medoids
        && Stages[..^1].All(stage => stage is ColumnConcatenatingTransformer or TypeConvertingTransformer)
        && Needed.All(input => input.Type == NumberDataViewType.Double)
        ? Features.Where((_, slot) => !medoids.MedoidRows.Contains(slot))
        : [];

    public IEnumerable<TableFeaturizingTransformer> Featurizers => Stages.OfType<TableFeaturizingTransformer>();

    public DataViewSchema Input { get; }

    /// <summary>What <c>--na</c> named when this tool fitted the model.</summary>
    public string[] MissingTexts => InputAnnotations.GetMissingTexts(Input);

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
    /// Loads a model. It throws if the file is damaged, or has no fuzzy clustering stage or no input schema.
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
                : new(file.Name, stages[..(last + 1)], stages[(last + 1)..], input) { Path = path };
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

    /// <summary>Returns the name of the input column that a feature comes from, as far as the stages tell, or else its own.</summary>
    public string FindSource(int feature) =>
        Featurizers.LastOrDefault(stage => stage.OutputColumnName == FeatureColumnName && Bounds is [])?.Columns
            .SelectMany(column => Enumerable.Repeat(column.Name, column.NumberOfSlots)).ElementAtOrDefault(feature) is { } name
            && Needed.Any(input => input.Name == name)
            ? name
            : Features[feature];

    /// <summary>
    /// Returns the function that converts a point from the model's units to the input's, or null if a stage does more than concatenate,
    /// convert, scale and featurize columns.
    /// </summary>
    public Func<IReadOnlyList<double>, double[]>? FindInverse()
    {
        var scaling = Stages[..^1].Where(stage => stage is not (ColumnConcatenatingTransformer or TypeConvertingTransformer
            or ValueToKeyMappingTransformer)).ToList();

        // For fuzzy EM this tool scales each of the four knots by a stage of its own.
        if (scaling.TrueForAll(stage => stage is TableFeaturizingTransformer) && Stages is [.., TableFeaturizingTransformer, _]
            && Featurizers.Where(stage => stage.OutputColumnName == FeatureColumnName).ToList() is [var featurizer]
            && (scaling.Count == 1 || Bounds.Count > 0))
        {
            return featurizer.ToInputUnits;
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
            : point => [.. point.Select(Unscale)];
    }

    private static double[] ToDoubles<T>(ImmutableArray<T> values) where T : System.Numerics.INumber<T> =>
        values.IsDefault ? [] : [.. values.Select(double.CreateChecked)];

    private static IEnumerable<ITransformer> Flatten(ITransformer stage) =>
        stage is IEnumerable<ITransformer> chain ? chain.SelectMany(Flatten) : [stage];

    private static string? ReadText(DataViewSchema.Column column, string annotation)
    {
        if (column.Annotations.Schema.GetColumnOrNull(annotation) is null)
            return null;
        ReadOnlyMemory<char> text = default;
        column.Annotations.GetValue(annotation, ref text);
        return text.ToString();
    }
}
