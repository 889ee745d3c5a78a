using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Views;

internal static class RowCount
{
    /// <summary>The number of rows, which is not 0. If the data does not know it, the rows are counted.</summary>
    public static long Of(IDataView data, CancellationToken cancellation)
    {
        long count = data.GetRowCount() ?? Count(data, cancellation);
        return count > 0 ? count : throw Errors.InvalidOperation(
            DiagnosticCode.NoUsableRows,
            "The data has 0 rows: check its source and any filter.");
    }

    private static long Count(IDataView data, CancellationToken cancellation)
    {
        long count = 0;
        using var cursor = data.GetRowCursor([]);
        for (; cursor.MoveNext(); count++)
            cancellation.ThrowIfCancellationRequested();
        return count;
    }
}
