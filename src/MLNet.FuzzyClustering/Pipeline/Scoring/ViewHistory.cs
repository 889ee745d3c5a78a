using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>
/// Follows the columns of a view back through its stages to the source, which is the first view that is no stage: a loader, an enumerable
/// or a cache.
/// </summary>
internal sealed class ViewHistory
{
    // The stages, from the last to the first.
    private readonly List<IDataTransform> _stages = [];
    private readonly Dictionary<DataViewSchema, ILookup<string, DataViewSchema.Column>> _columnsByName = [];

    public ViewHistory(IDataView view)
    {
        for (; view is IDataTransform stage; view = stage.Source)
            _stages.Add(stage);
        Source = view.Schema;
    }

    public DataViewSchema Source { get; }

    /// <summary>Returns the source's column that has been passed on unchanged as this one, or null if a stage computed it.</summary>
    public DataViewSchema.Column? FindOriginal(DataViewSchema.Column column) =>
        _stages.Aggregate((DataViewSchema.Column?)column, (later, stage) => later is { } kept ? FindInInput(stage, kept) : null);

    /// <summary>Returns the source's columns from which a column of the view is computed, as far as the stages tell.</summary>
    public DataViewSchema.Column[] FindDependencies(DataViewSchema.Column column) =>
        _stages.Aggregate<IDataTransform, DataViewSchema.Column[]>([column], (needed, stage) => stage is IRowToRowMapper mapper
            ? [.. mapper.GetDependencies(needed).Select(input => stage.Source.Schema[input.Index])]
            : [.. needed.Select(later => FindInInput(stage, later)).OfType<DataViewSchema.Column>()]);

    /// <summary>
    /// Finds a column of a stage's output in its input. A stage that adds a column puts it after all others of that name, and one that
    /// drops hidden columns keeps the last.
    /// </summary>
    private DataViewSchema.Column? FindInInput(IDataTransform stage, DataViewSchema.Column column)
    {
        if (ReferenceEquals(stage.Schema, stage.Source.Schema))
            return column;
        var (before, after) = (OfName(stage.Source.Schema, column.Name), OfName(stage.Schema, column.Name));
        int occurrence = after.FindIndex(other => other.Index == column.Index) + Math.Max(before.Count - after.Count, 0);
        return occurrence < before.Count ? before[occurrence] : null;
    }

    private List<DataViewSchema.Column> OfName(DataViewSchema schema, string name)
    {
        if (!_columnsByName.TryGetValue(schema, out var columns))
            _columnsByName[schema] = columns = schema.ToLookup(column => column.Name);
        return [.. columns[name]];
    }
}
