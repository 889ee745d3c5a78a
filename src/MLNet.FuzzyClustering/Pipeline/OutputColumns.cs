using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>The columns that a stage adds, as an estimator promises them and as a transformer gives them.</summary>
internal static class OutputColumns
{
    public const int Membership = 0, PredictedLabel = 1, Score = 2;

    public const string CentersAnnotation = "Centers";
    public const string FuzzifierAnnotation = "Fuzzifier";
    public const string FeatureColumnAnnotation = "FeatureColumnName";

    /// <summary>How many hidden columns of the same name come before the feature column. A later stage may hide that one too.</summary>
    public const string FeatureOccurrenceAnnotation = "FeatureColumnOccurrence";

    private const string SlotNamesAnnotation = "SlotNames";
    private const string KeyValuesAnnotation = "KeyValues";

    public static SchemaShape.Column[] Shapes(StageColumns names)
    {
        var slotNames = Vector(SlotNamesAnnotation, TextDataViewType.Instance);
        var centers = Vector(CentersAnnotation, NumberDataViewType.Double);
        var fuzzifier = Scalar(FuzzifierAnnotation, NumberDataViewType.Double, isKey: false);
        var features = Scalar(FeatureColumnAnnotation, TextDataViewType.Instance, isKey: false);
        var occurrence = Scalar(FeatureOccurrenceAnnotation, NumberDataViewType.Int32, isKey: false);
        return
        [
            Vector(names.Membership, NumberDataViewType.Single, slotNames, centers, fuzzifier, features, occurrence),
            Scalar(names.PredictedLabel, NumberDataViewType.UInt32, isKey: true, Vector(KeyValuesAnnotation, TextDataViewType.Instance)),
            Vector(names.Score, NumberDataViewType.Single, slotNames),
        ];
    }

    public static DataViewSchema.DetachedColumn[] Describe(StageColumns names, FuzzyClusteringModel model, DataViewSchema input)
    {
        int count = model.NumberOfClusters;
        var membership = ClusterNames(SlotNamesAnnotation, count);
        membership.Add(
            CentersAnnotation, new VectorDataViewType(NumberDataViewType.Double, count, model.NumberOfFeatures),
            (ref VBuffer<double> value) =>
                new VBuffer<double>(model.CenterMatrix.Values.Length, model.CenterMatrix.Values).CopyTo(ref value));
        membership.AddPrimitiveValue(FuzzifierAnnotation, NumberDataViewType.Double, model.AnnotatedFuzzifier);
        membership.AddPrimitiveValue(FeatureColumnAnnotation, TextDataViewType.Instance, names.Features.AsMemory());
        membership.AddPrimitiveValue(
            FeatureOccurrenceAnnotation, NumberDataViewType.Int32, input.Count(column => column.Name == names.Features) - 1);

        var vector = new VectorDataViewType(NumberDataViewType.Single, count);
        return
        [
            new(names.Membership, vector, membership.ToAnnotations()),
            new(names.PredictedLabel, new KeyDataViewType(typeof(uint), count), ClusterNames(KeyValuesAnnotation, count).ToAnnotations()),
            new(names.Score, vector, ClusterNames(SlotNamesAnnotation, count).ToAnnotations()),
        ];
    }

    private static DataViewSchema.Annotations.Builder ClusterNames(string annotation, int count)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.Add(annotation, new VectorDataViewType(TextDataViewType.Instance, count), (ref VBuffer<ReadOnlyMemory<char>> value) =>
            value = new(count, [.. Enumerable.Range(1, count).Select(label => $"Cluster {label}".AsMemory())]));
        return builder;
    }

    private static SchemaShape.Column Vector(string name, DataViewType itemType, params SchemaShape.Column[] annotations) =>
        new(name, SchemaShape.Column.VectorKind.Vector, itemType, isKey: false, new SchemaShape(annotations));

    private static SchemaShape.Column Scalar(string name, DataViewType type, bool isKey, params SchemaShape.Column[] annotations) =>
        new(name, SchemaShape.Column.VectorKind.Scalar, type, isKey, new SchemaShape(annotations));
}
