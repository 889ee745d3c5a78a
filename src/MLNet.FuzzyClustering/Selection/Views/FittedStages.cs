using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>
/// Finds the columns that a fitted estimator of any kind reads, and those that it adds to its data. The data may already have such columns
/// from an earlier model. Sweeps and the bootstrap use it.
/// </summary>
internal static class FittedStages
{
    /// <summary>
    /// Returns the name of the membership column that the model adds: the one with the default name, or else the last one. If the model
    /// adds no memberships, it returns the name of the predicted label column.
    /// </summary>
    public static string FindPartitionColumn(DataViewSchema input, DataViewSchema output)
    {
        const string Memberships = FuzzyClusteringOptions.DefaultMembershipColumnName;
        const string Labels = FuzzyClusteringOptions.DefaultPredictedLabelColumnName;
        var annotated = output.Reverse().Where(column =>
            !column.IsHidden && column.Annotations.Schema.GetColumnOrNull(OutputColumns.CentersAnnotation) is not null);
        return annotated.Select(column => column.Name).Prepend(Memberships).Append(Labels)
            .FirstOrDefault(name => AddsColumn(input, output, name)) ?? Memberships;
    }

    /// <summary>Throws if the named column comes from the input and not from the model, since it would be the same for every fit.</summary>
    public static void CheckAdded(DataViewSchema input, DataViewSchema output, string name)
    {
        if (output.GetColumnOrNull(name) is not null && !AddsColumn(input, output, name))
        {
            throw InputColumns.Mismatch($"The membership column '{name}' comes with the data, not from the estimator. Name the "
                + "estimator's own column in MembershipColumnName, or drop the old one first.");
        }
    }

    /// <summary>
    /// Returns the name of the feature column of the model's last built-in ML.NET predictor, or null if there is none. The label column of
    /// such a predictor, for example that of <c>KMeans</c>, does not record which features it came from.
    /// </summary>
    public static string? FindFeatureColumn(ITransformer model) =>
        PipelineParts.Flatten(model).OfType<ISingleFeaturePredictionTransformer<object>>().LastOrDefault()?.FeatureColumnName;

    private static bool AddsColumn(DataViewSchema input, DataViewSchema output, string name) =>
        output.Count(column => column.Name == name) > input.Count(column => column.Name == name);
}
