using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>
/// Has <c>DescribeClusters</c> describe a fit in the file's columns: those that were used, and others that may tell something.
/// </summary>
internal static class TableDescriber
{
    /// <summary>The number of ambiguous rows that the report lists, all of which may be of one cluster.</summary>
    public const int ExampleRows = 12;

    // No column of a file is given these names.
    private const string FeaturesName = "fuzzyclust features", MembershipName = "fuzzyclust membership";

    public static ClusterDescriptions Describe(FeatureSpace space, Scores scores, Job job)
    {
        job.ShowStatus("Describing the clusters");
        ReadTexts(space, job);
        var features = space.Choice.Features.Select(feature => feature.IsPrecise
            ? ViewColumn.Of(feature.Columns[0])
            : ViewColumn.Scalar(feature.Name, NumberDataViewType.Double, feature.Representative));
        ViewColumn[] described =
            [.. features.Concat(Others(space).Where(column => !column.HasText || column.Texts is not null).Select(ViewColumn.Of))
                .DistinctBy(column => column.Name)];

        // The features' slot names tell the library which columns were clustered on. They go under another name, since a column of the
        // file may be called Features.
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.Add(scores.Annotations, kind => kind == "FeaturesAtUnitLength");
        annotations.AddPrimitiveValue("FeatureColumnName", TextDataViewType.Instance, FeaturesName.AsMemory());
        ViewColumn[] added =
        [
            space.View[space.FeatureColumnName] with { Name = FeaturesName },
            scores.AsColumn(MembershipName) with { Annotations = annotations.ToAnnotations() },
        ];
        var options = new ClusterDescriptionOptions
        {
            ColumnNames = Array.ConvertAll(described, column => column.Name),
            MembershipColumnName = MembershipName,
            ExampleWeightColumnName = space.Extras.WeightName,
            NumberOfExampleRows = ExampleRows,
            CancellationToken = job.Token,
        };
        return new MLContext().Clustering.DescribeClusters(
            new RowView([.. described, .. added, .. space.Extras.Columns], scores.RowCount), options);
    }

    /// <summary>Reads the text of the columns that are described though they were not used, unless that has been done.</summary>
    public static void ReadTexts(FeatureSpace space, Job job) =>
        TextCells.Read(space.Table, Others(space).Where(column => column.HasText), job.Token);

    private static IEnumerable<Column> Others(FeatureSpace space) =>
        space.Choice.LeftOut.Where(left => left.IsDescribed).Select(left => left.Column);
}
