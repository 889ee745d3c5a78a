using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;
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
    /// <summary>
    /// A distance that should be 0 may differ from that by this share of the largest in its row. That covers the rounding of 1 − cos in
    /// single precision.
    /// </summary>
    public const double RoundingShare = 1e-4;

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
                    + "A matrix cannot be split or sampled by rows: to leave a row out, give it a weight of 0.");
        }
    }

    /// <summary>Throws if a normalizer has made the column, since that gives each slot a scale of its own.</summary>
    public void RequireNotNormalized(DataViewSchema schema)
    {
        if (schema[FeatureColumnName].IsNormalized())
        {
            throw Errors.InvalidOperation(DiagnosticCode.InvalidDistanceMatrix, MessageText.Join(
                $"{Mention.FeatureColumn(FeatureColumnName, "The")} has been normalized, so its values are no longer the distances.",
                "Leave the normalizer out."));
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
        double largest = TensorPrimitives.MaxNumber(distances), least = double.IsFinite(largest) ? -RoundingShare * Math.Abs(largest) : 0;
        if (RowMath.AreFinite(distances) && RowMath.Least(distances) >= least)
        {
            if (largest > 0 || distances.Length == 1)
                return;

            throw Error(row, row == 0 ? 1 : 0, "is 0, as all in that row are", "If the matrix is a triangle, fill in its other half.");
        }

        int slot = 0;
        while (distances[slot] >= least && double.IsFinite(distances[slot]))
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
