using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>
/// Finds the columns that a pipeline's clustering stage adds. Names alone do not identify them, because a program may have renamed them
/// and an input column may have the same name.
/// </summary>
internal sealed class StageOutputs
{
    public StageOutputs(ITransformer[] stages, DataViewSchema input)
    {
        InputSchema = SchemaAfter(stages[..^1], input);
        var counts = InputSchema.CountBy(column => column.Name).ToDictionary();
        var added = stages[^1].GetOutputSchema(InputSchema).GroupBy(column => column.Name)
            .Where(same => same.Count() > counts.GetValueOrDefault(same.Key)).ToDictionary(same => same.Key, same => same.Last());
        Membership = added.Values.First(column => column.Annotations.Schema.GetColumnOrNull("Centers") is not null);
        Label = added.Values.First(column => column.Type is KeyDataViewType);

        // AutoClustering always adds a noise column, which holds only zeros unless it has chosen a model with a noise cluster.
        bool isNoiseZero =
            stages[^1] is FuzzyClusteringTransformer { Model: AutoClusteringModel { Family: not ClusterFamilies.NoiseAware } };
        Noise = !isNoiseZero && added.TryGetValue("Noise", out var noise) && noise.Type == NumberDataViewType.Single ? noise : null;
        Typicality = added.TryGetValue("Typicality", out var typicality) && typicality.Type.Equals(Membership.Type) ? typicality : null;
    }

    /// <summary>The schema of the last stage's input.</summary>
    public DataViewSchema InputSchema { get; }

    public DataViewSchema.Column Membership { get; }

    public DataViewSchema.Column Label { get; }

    public DataViewSchema.Column? Noise { get; }

    public DataViewSchema.Column? Typicality { get; }

    public static DataViewSchema SchemaAfter(IEnumerable<ITransformer> stages, DataViewSchema input) =>
        stages.Aggregate(input, (schema, stage) => stage.GetOutputSchema(schema));
}
