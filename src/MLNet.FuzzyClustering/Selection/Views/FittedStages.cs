using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>Finds what a fitted estimator of any kind adds to its data, which may come with the columns of an earlier model.</summary>
internal static class FittedStages
{
    public static IEnumerable<ITransformer> Of(ITransformer model) =>
        model is IEnumerable<ITransformer> chain ? chain.SelectMany(Of) : [model];

    /// <summary>The last memberships that the model adds or, if it adds none, its labels.</summary>
    public static string FindPartition(DataViewSchema input, DataViewSchema output)
    {
        const string Degrees = FuzzyClusteringOptions.DefaultMembershipColumnName;
        const string Labels = FuzzyClusteringOptions.DefaultPredictedLabelColumnName;
        var annotated = output.Reverse().Where(column =>
            !column.IsHidden && column.Annotations.Schema.GetColumnOrNull(OutputColumns.CentersAnnotation) is not null);
        return annotated.Select(column => column.Name).Prepend(Degrees).Append(Labels).FirstOrDefault(name => Adds(input, output, name))
            ?? Degrees;
    }

    /// <summary>Refuses a column that the model only passes on, since that would be the same for every fit.</summary>
    public static void CheckAdded(DataViewSchema input, DataViewSchema output, string name)
    {
        if (output.GetColumnOrNull(name) is not null && !Adds(input, output, name))
        {
            throw InputColumns.Mismatch($"The membership column '{name}' comes with the data, not from the estimator. Name the "
                + "estimator's own column in MembershipColumnName, or drop the old one first.");
        }
    }

    /// <summary>The features of the model's last stock predictor, such as that of <c>KMeans</c>, whose labels do not name them.</summary>
    public static string? FindFeatures(ITransformer model) =>
        Of(model).OfType<ISingleFeaturePredictionTransformer<object>>().LastOrDefault()?.FeatureColumnName;

    private static bool Adds(DataViewSchema input, DataViewSchema output, string name) =>
        output.Count(column => column.Name == name) > input.Count(column => column.Name == name);
}
