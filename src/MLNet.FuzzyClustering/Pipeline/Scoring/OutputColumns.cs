using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using static MLNet.FuzzyClustering.Pipeline.Scoring.ColumnShapes;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>
/// Describes the types and annotations of the columns that a stage adds, both for an estimator's schema shape and for a transformer's
/// schema. The annotations of the membership column tell the evaluators about the model and its input.
/// </summary>
internal static class OutputColumns
{
    public const string CentersAnnotation = "Centers";
    public const string FuzzifierAnnotation = "Fuzzifier";
    public const string FeatureColumnAnnotation = "FeatureColumnName";

    /// <summary>
    /// The number of hidden columns with the same name that come before the feature column. It identifies the column even if a later stage
    /// hides that one too.
    /// </summary>
    public const string FeatureOccurrenceAnnotation = "FeatureColumnOccurrence";

    /// <summary>
    /// The name of the column of upper ends. It is present only if the features are intervals, whose lower ends are in the feature column.
    /// </summary>
    public const string UpperColumnAnnotation = "UpperFeatureColumnName";
    public const string UpperOccurrenceAnnotation = "UpperFeatureColumnOccurrence";

    /// <summary>The name of the neighborhood column. It is present only if the model has a spatial term.</summary>
    public const string NeighborhoodColumnAnnotation = "NeighborhoodColumnName";
    public const string NeighborhoodOccurrenceAnnotation = "NeighborhoodColumnOccurrence";

    /// <summary>The model's <see cref="IFeatureSubstituteModel.Window"/>. It too is present only if the features are intervals.</summary>
    public const string WindowAnnotation = "FeatureWindow";

    /// <summary>Whether the centers refer to rows that are scaled to unit length, as with the cosine distance.</summary>
    public const string UnitLengthAnnotation = "FeaturesAtUnitLength";

    /// <summary>The model's <see cref="FuzzyClusteringModel.DistanceSlots"/>, or an empty vector.</summary>
    public const string DistanceSlotsAnnotation = "DistanceSlots";

    /// <summary>Whether the feature column was marked as normalized when it was scored.</summary>
    public const string NormalizedAnnotation = "FeaturesWereNormalized";

    /// <summary>
    /// A byte with the format version, and then the stage's <see cref="ModelPayload"/>. An evaluator scores a few rows again with it, to
    /// check that it has the features that were scored.
    /// </summary>
    public const string StageAnnotation = "SavedStage";

    public const string SlotNamesAnnotation = "SlotNames";

    /// <summary>Returns the output columns as an estimator declares them, before their sizes are known.</summary>
    public static SchemaShape.Column[] Shapes(StageColumns names) => Array.ConvertAll(names.Outputs, output => Shape(output, names));

    /// <summary>Returns the output columns of a fitted stage, with their sizes and the values of their annotations.</summary>
    public static DataViewSchema.DetachedColumn[] Describe(StageColumns names, FuzzyClusteringModel model, DataViewSchema input)
    {
        int count = model.NumberOfClusters;
        var vector = new VectorDataViewType(NumberDataViewType.Single, count);
        return Array.ConvertAll<OutputColumn, DataViewSchema.DetachedColumn>(names.Outputs, output => output.Kind switch
        {
            OutputKind.Membership => new(output.Name, vector, AnnotateMembership(names, model, input)),
            OutputKind.PredictedLabel => new(
                output.Name, new KeyDataViewType(typeof(uint), count), ClusterNames(ColumnAnnotations.KeyValues, model).ToAnnotations()),
            OutputKind.Score or OutputKind.Typicality => new(output.Name, vector, ClusterNames(SlotNamesAnnotation, model).ToAnnotations()),
            OutputKind.ExpectedValue => new(output.Name, new VectorDataViewType(NumberDataViewType.Single, model.NumberOfFeatures)),
            _ => new(output.Name, NumberDataViewType.Single),
        });
    }

    /// <summary>
    /// Declares one output column and its annotations without sizes or values. It must agree with <see cref="Describe"/>.
    /// </summary>
    private static SchemaShape.Column Shape(OutputColumn output, StageColumns names)
    {
        var slotNames = Vector(SlotNamesAnnotation, TextDataViewType.Instance);
        return output.Kind switch
        {
            OutputKind.Membership => Vector(
                output.Name, NumberDataViewType.Single,
                [
                    slotNames,
                    Vector(CentersAnnotation, NumberDataViewType.Double),
                    Scalar(FuzzifierAnnotation, NumberDataViewType.Double, isKey: false),
                    .. FeatureSources(names).SelectMany(source => new[]
                    {
                        Scalar(source.NameKind, TextDataViewType.Instance, isKey: false),
                        Scalar(source.OccurrenceKind, NumberDataViewType.Int32, isKey: false),
                    }),
                    .. names.UpperFeatures is null ? [] : new[] { Vector(WindowAnnotation, NumberDataViewType.Double) },
                    Scalar(UnitLengthAnnotation, BooleanDataViewType.Instance, isKey: false),
                    Scalar(NormalizedAnnotation, BooleanDataViewType.Instance, isKey: false),
                    VariableVector(DistanceSlotsAnnotation, NumberDataViewType.Int32),
                    VariableVector(StageAnnotation, NumberDataViewType.Byte),
                ]),
            OutputKind.PredictedLabel =>
                Scalar(output.Name, NumberDataViewType.UInt32, isKey: true, Vector(ColumnAnnotations.KeyValues, TextDataViewType.Instance)),
            OutputKind.Score or OutputKind.Typicality => Vector(output.Name, NumberDataViewType.Single, slotNames),
            OutputKind.ExpectedValue => Vector(output.Name, NumberDataViewType.Single),
            _ => Scalar(output.Name, NumberDataViewType.Single, isKey: false),
        };
    }

    /// <summary>
    /// Lists the columns from which an evaluator reads the features, each with the annotations that hold its name and its occurrence.
    /// </summary>
    private static IEnumerable<(string Column, string NameKind, string OccurrenceKind)> FeatureSources(StageColumns names)
    {
        yield return (names.Features, FeatureColumnAnnotation, FeatureOccurrenceAnnotation);
        if (names.UpperFeatures is { } upper)
            yield return (upper, UpperColumnAnnotation, UpperOccurrenceAnnotation);
        if (names.Neighbors is { } neighbors)
            yield return (neighbors, NeighborhoodColumnAnnotation, NeighborhoodOccurrenceAnnotation);
    }

    /// <summary>
    /// Builds the membership column's annotations, from which the evaluators learn the centers, the fuzzifier and the columns that were
    /// scored. The stage is serialized only when its annotation is read.
    /// </summary>
    private static DataViewSchema.Annotations AnnotateMembership(StageColumns names, FuzzyClusteringModel model, DataViewSchema input)
    {
        var builder = ClusterNames(SlotNamesAnnotation, model);
        void AddMatrix(string kind, Matrix matrix) => builder.Add(
            kind, new VectorDataViewType(NumberDataViewType.Double, matrix.Rows, matrix.Columns),
            (ref VBuffer<double> value) => new VBuffer<double>(matrix.Values.Length, matrix.Values).CopyTo(ref value));

        AddMatrix(CentersAnnotation, model.CenterMatrix);
        builder.AddPrimitiveValue(FuzzifierAnnotation, NumberDataViewType.Double, model.AnnotatedFuzzifier);
        foreach (var (name, nameKind, occurrenceKind) in FeatureSources(names))
        {
            builder.AddPrimitiveValue(nameKind, TextDataViewType.Instance, name.AsMemory());
            builder.AddPrimitiveValue(occurrenceKind, NumberDataViewType.Int32, input.Count(column => column.Name == name) - 1);
        }

        if (names.UpperFeatures is not null)
            AddMatrix(WindowAnnotation, ((IFeatureSubstituteModel)model).Window);
        builder.AddPrimitiveValue(UnitLengthAnnotation, BooleanDataViewType.Instance, model.ScalesRowsToUnitLength);
        builder.AddPrimitiveValue(NormalizedAnnotation, BooleanDataViewType.Instance, input[names.Features].IsNormalized());
        builder.Add(DistanceSlotsAnnotation, new VectorDataViewType(NumberDataViewType.Int32), (ref VBuffer<int> value) =>
            value = model.DistanceSlots is { } slots ? new(slots.Length, slots) : default);
        builder.Add(StageAnnotation, new VectorDataViewType(NumberDataViewType.Byte), (ref VBuffer<byte> value) =>
        {
            byte[] payload = [(byte)ModelPayload.FormatVersion, .. ModelPayload.Write(model, names)];
            value = new(payload.Length, payload);
        });
        return builder.ToAnnotations();
    }

    /// <summary>Starts a set of annotations with one that names the clusters.</summary>
    private static DataViewSchema.Annotations.Builder ClusterNames(string annotation, FuzzyClusteringModel model)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddTexts(annotation, model.ClusterNames);
        return builder;
    }
}
