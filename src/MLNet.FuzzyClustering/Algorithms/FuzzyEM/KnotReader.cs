using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// Reads a cursor's four <see cref="KnotColumns"/> into a row of <see cref="Knots"/>. A row that it returns is valid until the next call.
/// </summary>
internal sealed class KnotReader
{
    private readonly DataViewRow _cursor;
    private readonly DataViewSchema.Column[] _columns;
    private readonly (FeatureReader Read, int[] Knots)[] _sources;
    private readonly double[] _row;

    // The first column of the current row whose array has the wrong length, and that length. It is null if there is none.
    private (string Column, int Length)? _wrongLength;

    public KnotReader(DataViewRow cursor, DataViewSchema.Column[] columns)
    {
        (_cursor, _columns, _row) = (cursor, columns, new double[Knots.PerFeature * InputColumns.FeatureCount(columns[0])]);
        _sources = [.. Enumerable.Range(0, columns.Length).GroupBy(knot => columns[knot].Index).Select(knots =>
        {
            var column = columns[knots.First()];
            return (ColumnReaders.Features(cursor, column, onWrongLength: length => _wrongLength ??= (column.Name, length)),
                knots.ToArray());
        })];
    }

    /// <summary>
    /// Returns the current row's knots, or an empty span if a column has the wrong length or a feature is not a valid trapezoid.
    /// </summary>
    public ReadOnlySpan<double> ReadForScoring() => TryReadColumns() && Knots.ValidateAndFillMissing(_row) < 0 ? _row : [];

    /// <summary>
    /// Returns the current row's knots, or an empty span, which skips the row, if it has a precise value that is infinite.
    /// </summary>
    /// <exception cref="InvalidOperationException">A column has the wrong length, or a feature is otherwise invalid.</exception>
    public ReadOnlySpan<double> ReadForTraining()
    {
        if (!TryReadColumns())
        {
            var (column, length) = _wrongLength!.Value;
            int size = _row.Length / Knots.PerFeature;
            throw Errors.InvalidOperation(
                DiagnosticCode.WrongVectorLength,
                $"Row {_cursor.Position} has {MessageFormat.Count(length, "value")} in the feature column "
                + $"'{column}', whose size is {size}, so feature {Math.Min(length, size)} (both counted from 0) "
                + $"{(length < size ? "lacks a knot" : "is one too many")}. "
                + "Give every row all its values, with NaN for those that are missing.");
        }

        int feature = Knots.ValidateAndFillMissing(_row);
        if (feature < 0)
            return _row;
        double[] knots = _row.AsSpan(Knots.PerFeature * feature, Knots.PerFeature).ToArray();
        if (Knots.IsInfinitePoint(knots))
            return [];
        string values = MessageFormat.List(
            [.. _columns.Zip(knots, (column, knot) => $"{MessageFormat.Number(knot, digits: 15)} in '{column.Name}'").Distinct()]);
        throw Errors.InvalidOperation(
            DiagnosticCode.InvalidValue,
            $"Row {_cursor.Position} has no trapezoid for {Mention.Slots([feature], "feature", counting: "both counted from 0")}, with "
            + $"{values}. {Knots.Explain(knots)}");
    }

    /// <summary>
    /// Copies the columns' values into the row, reading each distinct column once. Returns false if one has the wrong length.
    /// </summary>
    private bool TryReadColumns()
    {
        _wrongLength = null;
        foreach (var (read, knots) in _sources)
        {
            var values = read();
            foreach (int knot in knots)
            {
                for (int j = 0; j < values.Length; j++)
                    _row[(Knots.PerFeature * j) + knot] = values[j];
            }
        }

        return _wrongLength is null;
    }
}
