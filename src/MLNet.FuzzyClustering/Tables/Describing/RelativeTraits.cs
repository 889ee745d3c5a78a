using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>
/// Finds the traits of a model that ignores the level of a row: one with the cosine distance, or one whose rows were standardized. Its
/// clusters need not differ in any column's own values, so the traits come from the values as they were scaled within each row.
/// </summary>
internal sealed class RelativeTraits
{
    private readonly bool _scalesToUnitLength;
    private readonly NumberDescriber[] _slots;

    private RelativeTraits(TableColumn features, int[] slots, bool scalesToUnitLength, int clusters)
    {
        (Features, _scalesToUnitLength) = (features, scalesToUnitLength);
        var described = new DescribedColumn(features, IsClusteredOn: true, new HashSet<string>());
        int sampleSize = NumberSummary.SampleSizeFor((long)slots.Length * clusters);
        _slots = Array.ConvertAll(slots, slot => new NumberDescriber(described, slot, clusters, sampleSize));
    }

    public TableColumn Features { get; }

    public IEnumerable<FieldDescriber> Fields => _slots;

    /// <summary>Returns null unless some slots of the features were scaled within each row, and are named after described fields.</summary>
    public static RelativeTraits? Create(PartitionColumn partition, DataViewSchema.Column? features, IEnumerable<string> fieldNames)
    {
        if (features is not { } column || TableColumn.TryCreate(column) is not { } table)
            return null;

        // The direction of a row of normalized features says much what their own values do.
        bool isDirection = partition.ComparesDirections && !column.IsNormalized() && table.Width <= TableColumn.MostFieldsSummarized;
        var scaled = isDirection
            ? Enumerable.Range(0, table.Width)
            : column.GetAnnotation<VBuffer<int>>(PreparedColumn.ProfileSlotsAnnotation)?.DenseValues() ?? [];
        HashSet<string> described = [.. fieldNames];
        int[] slots = [.. scaled.Where(slot => slot >= 0 && slot < table.Width && described.Contains(table.FieldNames[slot]))];
        return slots is [] ? null : new(table, slots, isDirection, partition.Clusters);
    }

    /// <summary>Reads the features of the cursor's current row with a reader of <see cref="Features"/>, and takes them in.</summary>
    public void Add(CellReader reader, AssignedRow row)
    {
        reader.Read();
        if (_scalesToUnitLength && !UnitLength.TryScale(reader.Numbers, reader.Numbers))
            return;
        foreach (var slot in _slots)
            slot.Add(reader, row);
    }

    /// <summary>Returns each cluster's trait in every field that was scaled, by the field's name.</summary>
    public Dictionary<string, ClusterTrait?[]> Find() => _slots.ToDictionary(slot => slot.Name, slot => slot.FindRelativeTraits());
}
