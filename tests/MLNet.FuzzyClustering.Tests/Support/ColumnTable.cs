namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>
/// Data made of one array for each column, as in <c>new ColumnTable { { "Age", [31.0, 45] }, { "Plan", ["a", "b"] } }</c>.
/// </summary>
internal sealed class ColumnTable : IDataView, IEnumerable<string>
{
    private readonly List<(string Name, DataViewType Type, Func<Cursor, Delegate> CreateGetter)> _columns = [];
    private int _rows;

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; private set; } = new DataViewSchema.Builder().ToSchema();

    /// <summary>The number of cursors that have been opened.</summary>
    public int Readings { get; private set; }

    public void Add(string name, IEnumerable<double> values) => Add(name, NumberDataViewType.Double, values);

    public void Add(string name, IEnumerable<bool> values) => Add(name, BooleanDataViewType.Instance, values);

    public void Add(string name, IEnumerable<string?> values) =>
        Add(name, TextDataViewType.Instance, values.Select(text => text.AsMemory()));

    public void Add(string name, double[][] vectors) => Add(
        name, new VectorDataViewType(NumberDataViewType.Double, vectors[0].Length),
        vectors.Select(row => new VBuffer<double>(row.Length, row)));

    public void Add<T>(string name, DataViewType type, IEnumerable<T> values)
    {
        T[] cells = [.. values];
        _rows = cells.Length;
        _columns.Add((name, type, cursor => new ValueGetter<T>((ref value) => value = cells[cursor.Position])));
        var builder = new DataViewSchema.Builder();
        _columns.ForEach(column => builder.AddColumn(column.Name, column.Type));
        Schema = builder.ToSchema();
    }

    public long? GetRowCount() => _rows;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        Readings++;
        return new Cursor(this);
    }

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    /// <summary>Enumerates the columns' names.</summary>
    public IEnumerator<string> GetEnumerator() => _columns.Select(column => column.Name).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class Cursor(ColumnTable table) : DataViewRowCursor
    {
        private long _position = -1;

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => table.Schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<T> GetGetter<T>(DataViewSchema.Column column) =>
            (ValueGetter<T>)table._columns[column.Index].CreateGetter(this);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)_position, 0);

        public override bool MoveNext() => ++_position < table._rows;
    }
}
