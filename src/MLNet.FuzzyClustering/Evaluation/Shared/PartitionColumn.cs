using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>A column that assigns rows to clusters, by degrees or by labels, with what its annotations say about them.</summary>
internal sealed class PartitionColumn
{
    private const string VectorType = "a known-size vector of Single or Double";
    private const string LabelType = "one key, text, number or Boolean for each row";

    // A key column is read as one degree for each possible value, and a hashed key can have billions.
    private const ulong MostKeys = 1 << 12;

    private PartitionColumn(IDataView data, DataViewSchema.Column column) => (Data, Column) = (data, column);

    public IDataView Data { get; }

    public DataViewSchema.Column Column { get; }

    public string Name => Column.Name;

    /// <summary>Whether it holds degrees, not labels.</summary>
    public bool IsFuzzy => Column.Type is VectorDataViewType;

    /// <summary>The number of clusters of a column that <see cref="Memberships"/> accepts.</summary>
    public int Clusters => Column.Type is VectorDataViewType vector ? vector.Size : (int)((KeyDataViewType)Column.Type).Count;

    /// <summary>The annotated exponent, which is NaN for a model that has none. Null for a column made elsewhere.</summary>
    public double? Fuzzifier => Annotation<double>(OutputColumns.FuzzifierAnnotation);

    private string? TrainedOn => Annotation<ReadOnlyMemory<char>>(OutputColumns.FeatureColumnAnnotation)?.ToString();

    private string? UpperName => Annotation<ReadOnlyMemory<char>>(OutputColumns.UpperColumnAnnotation)?.ToString();

    private DataViewSchema.Column? UpperFeatures => FindScored(UpperName, OutputColumns.UpperOccurrenceAnnotation);

    /// <summary>A vector of degrees, or a key that stands for degrees of 0 and 1.</summary>
    public static PartitionColumn Memberships(IDataView data, string name) => Find(
        data, name, InputColumns.MembershipRole, type => IsDegrees(type) || type is KeyDataViewType { Count: <= MostKeys },
        $"{VectorType}, or a key of at most {MessageFormat.Count((long)MostKeys, "value")}");

    public static PartitionColumn Labels(IDataView data, string name) => Find(data, name, "label", IsLabel, LabelType);

    public static PartitionColumn Either(IDataView data, string name) =>
        Find(data, name, "partition", type => IsDegrees(type) || IsLabel(type), $"memberships, as {VectorType}, or {LabelType}");

    /// <summary>
    /// The named feature column, which must exist. With no name, the one that the memberships were computed from, or else
    /// "Features", or else null.
    /// </summary>
    public DataViewSchema.Column? FindFeatures(string? name)
    {
        if (name is not null && name != TrainedOn)
            return InputColumns.Features(Data.Schema, name);

        var found = FindScored(TrainedOn ?? FuzzyClusteringOptions.DefaultFeatureColumnName, OutputColumns.FeatureOccurrenceAnnotation);
        if (found is not null && UpperName is { } upper && SizeOf(UpperFeatures) != SizeOf(found))
        {
            return name is null ? null : throw InputColumns.Mismatch($"The feature column '{name}' holds only the lower ends of the cores, "
                + $"and '{upper}' is no longer in the data as it was scored. Keep it, or name a column of precise values.");
        }

        if (name is not null)
            return InputColumns.Features(found ?? InputColumns.Find(Data.Schema, name, InputColumns.FeatureRole));
        return found is { } features && IsDegrees(features.Type) ? InputColumns.Features(features) : null;
    }

    /// <summary>The columns that a cursor needs for the partition, and for <see cref="ReadFeatures"/>.</summary>
    public DataViewSchema.Column?[] ColumnsWith(DataViewSchema.Column? features) =>
        [Column, features, features?.Name == TrainedOn ? UpperFeatures : null];

    /// <summary>
    /// Reads the features as the model saw them, which under the cosine distance is at a length of 1. A trapezoid gives its typical value.
    /// Its expected value would lean toward the centers, and flatter every partition.
    /// </summary>
    public StoredFeatureReader ReadFeatures(DataViewRow row, DataViewSchema.Column features)
    {
        if (TrainedOn == features.Name && UpperFeatures is { } upper
            && Annotation<VBuffer<double>>(OutputColumns.WindowAnnotation) is { } window && window.Length == 2 * SizeOf(features))
        {
            return TypicalValueReader.Open(row, features, upper, [.. window.DenseValues()]);
        }

        var reader = new VectorReader(row, features);
        StoredFeatureReader read = ScoredBlock.StoresRows(InputColumns.FeatureCount(features)) ? reader.Read : () => reader.ReadDense();
        return Annotation<bool>(OutputColumns.UnitLengthAnnotation) == true && TrainedOn == features.Name
            ? ColumnReaders.Directions(read, InputColumns.FeatureCount(features))
            : read;
    }

    /// <summary>A check of a feature column against the model, or null unless the annotations say that the model scored it.</summary>
    public ScoredFeatureCheck? CreateCheck(DataViewSchema.Column? features) =>
        features is { } column && TrainedOn == column.Name && Annotation<VBuffer<byte>>(OutputColumns.StageAnnotation) is { } stage
            ? new(Name, column, [.. stage.DenseValues()], Annotation<bool>(OutputColumns.NormalizedAnnotation) == true)
            : null;

    /// <summary>The annotated centers, whatever they were computed from.</summary>
    public Matrix? GetCenters()
    {
        if (!IsFuzzy || Annotation<VBuffer<double>>(OutputColumns.CentersAnnotation) is not { Length: > 0 } values
            || values.Length % Clusters != 0)
        {
            return null;
        }

        var centers = new Matrix(Clusters, values.Length / Clusters);
        values.CopyTo(centers.Values);
        return centers;
    }

    /// <summary>The annotated centers, unless they belong to another feature column.</summary>
    public Matrix? GetCenters(DataViewSchema.Column features)
    {
        if ((TrainedOn ?? features.Name) != features.Name || GetCenters() is not { } centers)
            return null;
        int found = InputColumns.FeatureCount(features);
        return centers.Columns == found ? centers : throw InputColumns.Mismatch(
            $"The feature column '{features.Name}' has {MessageFormat.Count(found, "feature")}, but the centers of '{Name}' have "
            + $"{centers.Columns}. Keep the column that the model scored, or give this one another name.");
    }

    private static bool IsDegrees(DataViewType type) => type is VectorDataViewType { IsKnownSize: true, ItemType: var item }
        && (item == NumberDataViewType.Single || item == NumberDataViewType.Double);

    private static int? SizeOf(DataViewSchema.Column? column) =>
        column is { } vector && IsDegrees(vector.Type) ? InputColumns.FeatureCount(vector) : null;

    private static bool IsLabel(DataViewType type) =>
        type is KeyDataViewType or TextDataViewType or NumberDataViewType or BooleanDataViewType;

    private static PartitionColumn Find(IDataView data, string name, string role, Func<DataViewType, bool> accepts, string expected)
    {
        var column = InputColumns.Find(data.Schema, name, role);
        return accepts(column.Type)
            ? new(data, column)
            : throw InputColumns.Mismatch($"The {role} column '{name}' is {column.Type}, but must hold {expected}.");
    }

    /// <summary>An input of the model, which a later stage may have hidden behind another column of its name.</summary>
    private DataViewSchema.Column? FindScored(string? name, string occurrenceKind)
    {
        var namesakes = Data.Schema.Where(column => column.Name == name).Cast<DataViewSchema.Column?>();
        return namesakes.ElementAtOrDefault(Annotation<int>(occurrenceKind) ?? -1) ?? namesakes.LastOrDefault();
    }

    private T? Annotation<T>(string kind) where T : struct
    {
        if (Column.Annotations.Schema.GetColumnOrNull(kind)?.Type.RawType != typeof(T))
            return null;
        T value = default;
        Column.Annotations.GetValue(kind, ref value);
        return value;
    }
}
