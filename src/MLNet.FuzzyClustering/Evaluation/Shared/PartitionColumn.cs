using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// A column that assigns rows to clusters, by memberships or by labels. The evaluators use it to find the column, and to read from its
/// annotations which centers, fuzzifier and features the memberships were computed from.
/// </summary>
internal sealed class PartitionColumn
{
    private const string VectorType = "a known-size vector of Single or Double";
    private const string LabelType = "one key, text, number or Boolean for each row";

    // A key column is read as one membership for each possible value, and a hashed key can have billions of values.
    private const ulong MaxKeyValues = 1 << 12;

    private PartitionColumn(IDataView data, DataViewSchema.Column column) => (Data, Column) = (data, column);

    public IDataView Data { get; }

    public DataViewSchema.Column Column { get; }

    public string Name => Column.Name;

    /// <summary>Whether the column holds membership vectors rather than labels.</summary>
    public bool IsFuzzy => Column.Type is VectorDataViewType;

    /// <summary>The number of clusters. It is valid only for a column of membership vectors or of keys.</summary>
    public int Clusters => Column.Type is VectorDataViewType vector ? vector.Size : (int)((KeyDataViewType)Column.Type).Count;

    /// <summary>
    /// The fuzzifier m from the annotations. It is NaN if the model has none, and null if the column does not come from this library.
    /// </summary>
    public double? Fuzzifier => Annotation<double>(OutputColumns.FuzzifierAnnotation);

    /// <summary>Whether the model compares only the directions of rows, as under the cosine distance.</summary>
    public bool ComparesDirections => Annotation<bool>(OutputColumns.UnitLengthAnnotation) == true;

    /// <summary>
    /// If the model scored precomputed distances, the slot of each cluster's medoid, and otherwise null. Those centers are rows of
    /// distances, and no coordinates.
    /// </summary>
    public int[]? DistanceSlots => Annotation<VBuffer<int>>(OutputColumns.DistanceSlotsAnnotation) is { Length: > 0 } slots
        ? [.. slots.DenseValues()]
        : null;

    /// <summary>The name of the feature column that the model scored, or null if the annotations do not give it.</summary>
    private string? ScoredFeatureName => Annotation<ReadOnlyMemory<char>>(OutputColumns.FeatureColumnAnnotation)?.ToString();

    /// <summary>
    /// If the model scored intervals or trapezoids, as fuzzy EM does, the name of the column with the upper ends of their cores (the ranges
    /// of fully possible values). Otherwise null.
    /// </summary>
    private string? UpperFeatureName => Annotation<ReadOnlyMemory<char>>(OutputColumns.UpperColumnAnnotation)?.ToString();

    private DataViewSchema.Column? UpperFeatures => FindScoredColumn(UpperFeatureName, OutputColumns.UpperOccurrenceAnnotation);

    /// <summary>Finds a column of membership vectors, or a key column, which stands for memberships of 0 and 1.</summary>
    public static PartitionColumn FindMemberships(IDataView data, string name) => Find(
        data, name, InputColumns.MembershipRole, type => IsRealVector(type) || type is KeyDataViewType { Count: <= MaxKeyValues },
        $"{VectorType}, or a key of at most {MessageFormat.Count((long)MaxKeyValues, "value")}");

    /// <summary>Finds a column of labels: keys, text, numbers or Booleans.</summary>
    public static PartitionColumn FindLabels(IDataView data, string name) => Find(data, name, "label", IsLabel, LabelType);

    /// <summary>Finds a column that holds either membership vectors or labels.</summary>
    public static PartitionColumn FindMembershipsOrLabels(IDataView data, string name) =>
        Find(data, name, "partition", type => IsRealVector(type) || IsLabel(type), $"memberships, as {VectorType}, or {LabelType}");

    /// <summary>
    /// Returns the named feature column, which must exist. If the name is null, it returns the column that the memberships were computed
    /// from, or "Features" if the annotations name none, or null if that column is absent or unusable.
    /// </summary>
    public DataViewSchema.Column? FindFeatures(string? name)
    {
        if (name is not null && name != ScoredFeatureName)
            return InputColumns.Features(Data.Schema, name);

        var found = FindScoredColumn(
            ScoredFeatureName ?? FuzzyClusteringOptions.DefaultFeatureColumnName, OutputColumns.FeatureOccurrenceAnnotation);
        if (found is not null && UpperFeatureName is { } upper && SizeOf(UpperFeatures) != SizeOf(found))
        {
            return name is null ? null : throw InputColumns.Mismatch($"The feature column '{name}' holds only the lower ends of the cores, "
                + $"and '{upper}' is no longer in the data as it was scored. Keep it, or name a column of precise values.");
        }

        if (name is not null)
            return InputColumns.Features(found ?? InputColumns.Find(Data.Schema, name, InputColumns.FeatureRole));
        return found is { } features && IsRealVector(features.Type) ? InputColumns.Features(features) : null;
    }

    /// <summary>
    /// Returns the columns that a cursor needs in order to read the partition and to serve <see cref="ReadFeatures"/>. Entries may be null.
    /// </summary>
    public DataViewSchema.Column?[] GetCursorColumns(DataViewSchema.Column? features) =>
        [Column, features, features?.Name == ScoredFeatureName ? UpperFeatures : null];

    /// <summary>
    /// Creates a reader of the features as the model saw them. Under the cosine distance, rows are scaled to unit length. A trapezoidal
    /// value is read as its typical value, because its expected value under the model would lean toward the centers and make every
    /// partition look better than it is. Such values are fuzzy EM's intervals, for which <see cref="TypicalValueReader"/> gives one point
    /// each.
    /// </summary>
    public FeatureRowReader ReadFeatures(DataViewRow row, DataViewSchema.Column features)
    {
        if (ScoredFeatureName == features.Name && UpperFeatures is { } upper
            && Annotation<VBuffer<double>>(OutputColumns.WindowAnnotation) is { } window && window.Length == 2 * SizeOf(features))
        {
            return TypicalValueReader.Open(row, features, upper, [.. window.DenseValues()]);
        }

        var reader = new VectorReader(row, features);
        FeatureRowReader read = ScoredBlock.StoresRows(InputColumns.FeatureCount(features)) ? reader.Read : () => reader.ReadDense();
        return ComparesDirections && ScoredFeatureName == features.Name
            ? ColumnReaders.Directions(read, InputColumns.FeatureCount(features))
            : read;
    }

    /// <summary>
    /// If the model blended these features with a neighborhood, returns that column and its weight. It is null otherwise, and if the column
    /// is gone.
    /// </summary>
    public (DataViewSchema.Column Column, double Weight)? FindNeighborhood(DataViewSchema.Column? features) =>
        features?.Name == ScoredFeatureName
        && Annotation<ReadOnlyMemory<char>>(OutputColumns.NeighborhoodColumnAnnotation)?.ToString() is { } name
        && FindScoredColumn(name, OutputColumns.NeighborhoodOccurrenceAnnotation) is { } column && SizeOf(column) == SizeOf(features)
        && ReadStage()?.Model is INeighborhoodModel { SpatialWeight: { } weight }
            ? (column, weight)
            : null;

    /// <summary>
    /// Creates a check that the feature column still holds the values that the model scored. Returns null unless the annotations say that
    /// the model scored a column of this name.
    /// </summary>
    public ScoredFeatureCheck? CreateFeatureCheck(DataViewSchema.Column? features) =>
        features is { } column && ScoredFeatureName == column.Name
            && Annotation<VBuffer<byte>>(OutputColumns.StageAnnotation) is not null
            ? new(Name, column, ReadStage(), Annotation<bool>(OutputColumns.NormalizedAnnotation) == true)
            : null;

    /// <summary>
    /// Returns the stage that is saved in the annotations. It is null if there is none, or if it cannot be read, as when a later release
    /// saved it.
    /// </summary>
    public (FuzzyClusteringModel Model, StageColumns Columns)? ReadStage()
    {
        // The first byte is the format version, and the rest is the saved model.
        byte[] stage = [.. Annotation<VBuffer<byte>>(OutputColumns.StageAnnotation)?.DenseValues() ?? []];
        try
        {
            return stage is [>= 1 and <= (byte)ModelPayload.FormatVersion, ..] ? ModelPayload.Read(stage[1..], stage[0]) : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>
    /// Returns the centers (clusters x features) from the annotations, whichever feature column they belong to, or null if there are none.
    /// </summary>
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

    /// <summary>
    /// Returns the centers (clusters x features) from the annotations, or null if there are none or they belong to another feature column.
    /// </summary>
    public Matrix? GetCenters(DataViewSchema.Column features)
    {
        if ((ScoredFeatureName ?? features.Name) != features.Name || GetCenters() is not { } centers)
            return null;
        int found = InputColumns.FeatureCount(features);
        return centers.Columns == found ? centers : throw InputColumns.Mismatch(
            $"The feature column '{features.Name}' has {MessageFormat.Count(found, "feature")}, but the centers of '{Name}' have "
            + $"{centers.Columns}. Keep the column that the model scored, or give this one another name.");
    }

    private static bool IsRealVector(DataViewType type) => type is VectorDataViewType { IsKnownSize: true, ItemType: var item }
        && (item == NumberDataViewType.Single || item == NumberDataViewType.Double);

    private static int? SizeOf(DataViewSchema.Column? column) =>
        column is { } vector && IsRealVector(vector.Type) ? InputColumns.FeatureCount(vector) : null;

    private static bool IsLabel(DataViewType type) =>
        type is KeyDataViewType or TextDataViewType or NumberDataViewType or BooleanDataViewType;

    private static PartitionColumn Find(IDataView data, string name, string role, Func<DataViewType, bool> accepts, string expected)
    {
        var column = InputColumns.Find(data.Schema, name, role);
        return accepts(column.Type)
            ? new(data, column)
            : throw InputColumns.Mismatch($"The {role} column '{name}' is {column.Type}, but must hold {expected}.");
    }

    /// <summary>
    /// Finds an input column of the model, even if a later stage has hidden it behind another column of the same name. The annotation
    /// <paramref name="occurrenceKind"/> says which of the columns of that name was scored. Without it, the last one is taken.
    /// </summary>
    private DataViewSchema.Column? FindScoredColumn(string? name, string occurrenceKind)
    {
        var sameName = Data.Schema.Where(column => column.Name == name).Cast<DataViewSchema.Column?>();
        return sameName.ElementAtOrDefault(Annotation<int>(occurrenceKind) ?? -1) ?? sameName.LastOrDefault();
    }

    private T? Annotation<T>(string kind) where T : struct => Column.GetAnnotation<T>(kind);
}
