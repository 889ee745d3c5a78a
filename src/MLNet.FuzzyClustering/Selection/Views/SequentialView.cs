using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>
/// The base class of views whose rows always come in one order. They cannot be shuffled, or divided among several cursors.
/// </summary>
internal abstract class SequentialView(DataViewSchema schema, long rows) : IDataView
{
    public bool CanShuffle => false;

    public DataViewSchema Schema => schema;

    public long? GetRowCount() => rows;

    public abstract DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    protected abstract class Cursor(DataViewSchema schema) : DataViewRowCursor
    {
        private long _position = -1;
        private bool _hasEnded;

        /// <summary>The index of the current row in this view, from 0. It is −1 before the first row and after the last.</summary>
        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref DataViewRowId id) => id = new((ulong)_position, 0);

        public override bool MoveNext()
        {
            _hasEnded = _hasEnded || !Advance();
            _position = _hasEnded ? -1 : _position + 1;
            return !_hasEnded;
        }

        /// <summary>Creates the error for a getter of another type than the column's.</summary>
        protected static Exception WrongType<TValue>(DataViewSchema.Column column) => Errors.InvalidOperation(
            DiagnosticCode.UnsuitableColumn, $"The column '{column.Name}' is {column.Type}, and cannot be read as {typeof(TValue)}.");

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        protected static void Copy<T>(ReadOnlySpan<T> source, ref VBuffer<T> value)
        {
            var editor = VBufferEditor.Create(ref value, source.Length);
            source.CopyTo(editor.Values);
            value = editor.Commit();
        }

        /// <summary>Moves to the next row. <see cref="Position"/> still has its old value during the call.</summary>
        /// <returns>False if there is no row after <see cref="Position"/>.</returns>
        protected abstract bool Advance();
    }
}
