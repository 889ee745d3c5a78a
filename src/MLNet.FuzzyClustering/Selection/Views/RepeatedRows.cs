using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>
/// A view that repeats each row of a source as many times as its entry in <paramref name="counts"/>, which may be 0. It presents a
/// bootstrap sample to stages that take no weights, without copying the rows.
/// </summary>
internal sealed class RepeatedRows(IDataView source, byte[] counts, CancellationToken cancellation)
    : SequentialView(source.Schema, counts.Sum(count => (long)count))
{
    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new RepeatingCursor(source.GetRowCursor(columnsNeeded), counts, cancellation);

    private sealed class RepeatingCursor(DataViewRowCursor inner, byte[] counts, CancellationToken cancellation) : Cursor(inner.Schema)
    {
        private int _sourceRowsRead, _repeatsLeft;

        public override bool IsColumnActive(DataViewSchema.Column column) => inner.IsColumnActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => inner.GetGetter<TValue>(column);

        protected override bool Advance()
        {
            while (_repeatsLeft == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (inner.MoveNext() != _sourceRowsRead < counts.Length)
                {
                    throw Errors.InvalidOperation(
                        DiagnosticCode.SourceChanged,
                        $"The data had {counts.Length} rows on one reading, and another number on the "
                        + "next. It is read many times: use a source that gives the same rows each time, such as Data.Cache.");
                }

                if (_sourceRowsRead == counts.Length)
                    return false;
                _repeatsLeft = counts[_sourceRowsRead++];
            }

            _repeatsLeft--;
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
