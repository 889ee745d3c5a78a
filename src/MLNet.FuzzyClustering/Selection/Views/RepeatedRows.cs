using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>
/// Each row of a source, as many times as its count. That gives a bootstrap sample to stages that take no weights, with no copy.
/// </summary>
internal sealed class RepeatedRows(IDataView source, byte[] counts, CancellationToken cancellation)
    : SequentialView(source.Schema, counts.Sum(count => (long)count))
{
    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new RepeatingCursor(source.GetRowCursor(columnsNeeded), counts, cancellation);

    private sealed class RepeatingCursor(DataViewRowCursor inner, byte[] counts, CancellationToken cancellation) : Cursor(inner.Schema)
    {
        private int _read, _left;

        public override bool IsColumnActive(DataViewSchema.Column column) => inner.IsColumnActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => inner.GetGetter<TValue>(column);

        protected override bool Advance()
        {
            while (_left == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (inner.MoveNext() != _read < counts.Length)
                {
                    throw Errors.InvalidOperation(
                        DiagnosticCode.SourceChanged,
                        $"The data had {counts.Length} rows on one reading, and another number on the "
                        + "next. It is read many times: use a source that gives the same rows each time, such as Data.Cache.");
                }

                if (_read == counts.Length)
                    return false;
                _left = counts[_read++];
            }

            _left--;
            return true;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
