using System.Numerics;
using MathNet.Numerics.Statistics;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Spatial;

/// <summary>
/// The view that <c>AddNeighborhood</c> returns: another view's columns, and the neighborhoods, which are held in memory.
/// </summary>
/// <typeparam name="T">The type of the features.</typeparam>
internal sealed class NeighborListView<T> : SequentialView where T : struct, IFloatingPoint<T>
{
    private const string Parameter = "neighbors";

    private readonly IDataView _source;
    private readonly T[][] _neighborhoods;

    public NeighborListView(
        IDataView source,
        DataViewSchema.Column features,
        string name,
        IReadOnlyList<IEnumerable<int>> neighbors,
        NeighborhoodStatistic statistic)
        : base(CreateSchema(source.Schema, features, name), neighbors.Count)
    {
        List<double[]> rows = [];
        using (var cursor = source.GetRowCursor([features]))
        {
            for (var read = ColumnReaders.Features(cursor, features); cursor.MoveNext();)
                rows.Add([.. read()]);
        }

        if (rows.Count != neighbors.Count)
        {
            throw Errors.Argument(
                DiagnosticCode.RowCountMismatch,
                $"The data has {MessageFormat.Count(rows.Count, "row")}, but there are neighbors for {neighbors.Count}. Give one list for "
                    + "each row, in the rows' order, and an empty one for a row without neighbors.",
                Parameter);
        }

        (_source, _neighborhoods) = (source, [.. neighbors.Select((list, row) => Summarize(rows, row, [.. list ?? []], statistic))]);
    }

    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new RowCursor(
            this, _source.GetRowCursor(_source.Schema.IntersectBy(columnsNeeded.Select(own => own.Index), column => column.Index)));

    /// <summary>The new column has the features' annotations too, such as their names and whether they are normalized.</summary>
    private static DataViewSchema CreateSchema(DataViewSchema source, DataViewSchema.Column features, string name)
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(source);
        schema.AddColumn(name, features.Type, features.Annotations);
        return schema.ToSchema();
    }

    private static T[] Summarize(List<double[]> rows, int row, int[] neighbors, NeighborhoodStatistic statistic)
    {
        if (Array.FindIndex(neighbors, other => (uint)other >= rows.Count) is >= 0 and int bad)
        {
            throw Errors.Argument(
                DiagnosticCode.InvalidValue,
                $"Row {row} has the neighbor {neighbors[bad]}, but the rows are numbered from 0 to {rows.Count - 1}.",
                Parameter);
        }

        return [.. rows[row].Select((own, j) => T.CreateTruncating(
            neighbors.Select(other => rows[other][j]).Where(double.IsFinite).ToArray() is not [_, ..] values ? own
            : statistic == NeighborhoodStatistic.Mean ? values.Mean() : ArrayStatistics.MedianInplace(values)))];
    }

    private sealed class RowCursor(NeighborListView<T> view, DataViewRowCursor source) : Cursor(view.Schema)
    {
        public override bool IsColumnActive(DataViewSchema.Column column) =>
            column.Index == source.Schema.Count || source.IsColumnActive(source.Schema[column.Index]);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            column.Index < source.Schema.Count ? source.GetGetter<TValue>(source.Schema[column.Index])
            : new ValueGetter<VBuffer<T>>((ref value) => Copy(view._neighborhoods[Position], ref value)) as ValueGetter<TValue>
                ?? throw WrongType<TValue>(column);

        protected override bool Advance()
        {
            bool expectsRow = Position + 1 < view._neighborhoods.Length;
            if (source.MoveNext() != expectsRow)
            {
                throw Errors.InvalidOperation(DiagnosticCode.SourceChanged, MessageText.Join(
                    $"The data no longer has the {MessageFormat.Count(view._neighborhoods.Length, "row")} whose neighbors were given.",
                    "Use a source that gives the same rows in the same order each time, such as Data.Cache."));
            }

            return expectsRow;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                source.Dispose();
            base.Dispose(disposing);
        }
    }
}
