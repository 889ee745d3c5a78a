using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>Finds the number of rows of an <see cref="IDataView"/>, for sweeps and the bootstrap.</summary>
internal static class RowCount
{
    /// <summary>Returns the number of rows, reading the data if it does not know that number. It throws if there are no rows.</summary>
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
