using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>A column of a <see cref="RowView"/>, whose values are computed on demand from the index of a row in the table.</summary>
internal sealed record ViewColumn(
    string Name, DataViewType Type, Func<RowView.Cursor, Delegate> CreateGetter, DataViewSchema.Annotations? Annotations = null)
{
    public delegate void Fill<T>(int row, Span<T> values);

    public static ViewColumn Scalar<T>(string name, DataViewType type, Func<int, T> read) =>
        new(name, type, cursor => new ValueGetter<T>((ref value) => value = read(cursor.Row)));

    /// <summary>Presents a table's column under its own name: as text if its text has been read, and otherwise as doubles.</summary>
    public static ViewColumn Of(Column column) => column.Texts is { } texts
        ? Scalar(column.Name, TextDataViewType.Instance, row => texts[row].AsMemory())
        : new(column.Name, NumberDataViewType.Double, cursor => new ValueGetter<double>((ref value) => value = column[cursor.Row]));

    /// <summary>Returns the annotations that name a vector's slots.</summary>
    public static DataViewSchema.Annotations NameSlots(IReadOnlyList<string> names)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.Add(
            "SlotNames", new VectorDataViewType(TextDataViewType.Instance, names.Count),
            (ref VBuffer<ReadOnlyMemory<char>> value) => value = new(names.Count, [.. names.Select(name => name.AsMemory())]));
        return builder.ToAnnotations();
    }

    public static ViewColumn Vector<T>(string name, VectorDataViewType type, Fill<T> fill) =>
        new(name, type, cursor => new ValueGetter<VBuffer<T>>((ref value) =>
        {
            var editor = VBufferEditor.Create(ref value, type.Size);
            fill(cursor.Row, editor.Values);
            value = editor.Commit();
        }));
}

/// <summary>Presents all or some of a table's rows to ML.NET as an <see cref="IDataView"/>, without copying them.</summary>
internal sealed class RowView : IDataView
{
    private readonly ViewColumn[] _columns;
    private readonly int _count;

    // Maps a position in this view to the index of a row in the table.
    private readonly Func<int, int> _rowAt;

    public RowView(IEnumerable<ViewColumn> columns, int count)
    {
        (_columns, _count, _rowAt) = ([.. columns], count, position => position);
        var builder = new DataViewSchema.Builder();
        foreach (var column in _columns)
            builder.AddColumn(column.Name, column.Type, column.Annotations);
        Schema = builder.ToSchema();
    }

    private RowView(RowView whole, int count, Func<int, int> positionAt) =>
        (_columns, Schema, _count, _rowAt) = (whole._columns, whole.Schema, count, position => whole._rowAt(positionAt(position)));

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public int Count => _count;

    public ViewColumn this[string name] => _columns[Schema[name].Index];

    /// <summary>
    /// Returns a view with one more column. It is only valid on a view of all rows, because a selection of rows is not kept.
    /// </summary>
    public RowView With(ViewColumn column) => new([.. _columns, column], _count);

    public RowView Slice(int start, int count) => new(this, count, position => start + position);

    public RowView Pick(int[] positions) => new(this, positions.Length, position => positions[position]);

    public long? GetRowCount() => _count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [new Cursor(this)];

    internal sealed class Cursor(RowView view) : DataViewRowCursor
    {
        private int _position = -1;

        /// <summary>The index of the current row in the table, which can differ from its position in the view.</summary>
        public int Row { get; private set; }

        public override long Position => _position < view._count ? _position : -1;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)view._columns[column.Index].CreateGetter(this);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)_position, 0);

        public override bool MoveNext()
        {
            _position = Math.Min(_position + 1, view._count);
            if (_position == view._count)
                return false;
            Row = view._rowAt(_position);
            return true;
        }
    }
}
