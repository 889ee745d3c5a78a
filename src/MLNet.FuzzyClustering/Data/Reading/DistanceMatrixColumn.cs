using Microsoft.ML;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// Takes the place of a <see cref="RowNumberColumn"/> if the features are precomputed distances, and checks each row of that matrix as it
/// is read.
/// </summary>
/// <param name="FeatureColumnName">The name of the column that holds the distances.</param>
internal sealed record DistanceMatrixColumn(string FeatureColumnName) : ISideColumn
{
    /// <summary>A distance that should be 0 may differ from that by this share of the largest, for rounding.</summary>
    public const double RoundingShare = 1e-6;

    object?[] IPortable.Arguments => [FeatureColumnName];

    /// <summary>Throws unless there is a slot for each row. It names the first cell that has no mirror image.</summary>
    public void RequireSquare(long rows, int slots)
    {
        if (rows != slots)
        {
            throw Error(
                row: rows < slots ? 0 : slots,
                slot: rows < slots ? (int)rows : 0,
                $"has no counterpart across the diagonal, because the matrix is not square: it has {MessageFormat.Count(rows, "row")} of "
                    + MessageFormat.Count(slots, "value"),
                "Give each training row its distance to every training row, in the rows' order. "
                    + "To leave a row out, give it a weight of 0.");
        }
    }

    public DataViewSchema.Column[] FindInputs(DataViewSchema schema) => [InputColumns.Features(schema, FeatureColumnName)];

    public SideColumnLayout GetLayout(int dimensions) => RowNumberColumn.Layout;

    public SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs)
    {
        var (read, readNumber) = (ColumnReaders.Features(cursor, inputs[0]), new RowNumberColumn().OpenForTraining(cursor, []));
        return () =>
        {
            CheckCells(read(), cursor.Position);
            return readNumber();
        };
    }

    /// <summary>Creates the error for a row that is nearer to another than to itself.</summary>
    public InvalidOperationException WrongDiagonal(long row) => Error(
        row,
        (int)row,
        "is that row's distance to itself, but is not the smallest in the row",
        "Give distances, not similarities, keep the rows in the order of the slots, and do not normalize them.");

    private void CheckCells(ReadOnlySpan<double> distances, long row)
    {
        if (RowMath.AreFinite(distances) && RowMath.Least(distances) >= 0)
            return;

        int slot = 0;
        while (distances[slot] >= 0 && double.IsFinite(distances[slot]))
            slot++;
        throw Error(
            row,
            slot,
            $"is {MessageFormat.Number(distances[slot])}, but a distance must be finite and 0 or more",
            "Correct it, and do not normalize the distances.");
    }

    private InvalidOperationException Error(long row, int slot, string problem, string advice) => Errors.InvalidOperation(
        DiagnosticCode.InvalidDistanceMatrix,
        MessageText.Join(
            $"The precomputed distance in {Mention.Row(row)}, "
                + $"{Mention.Slots([slot], column: FeatureColumnName, counting: "both counted from 0")} {problem}.",
            advice));
}
