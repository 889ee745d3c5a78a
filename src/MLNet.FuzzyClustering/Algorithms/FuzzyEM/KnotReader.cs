using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>Reads a cursor's four <see cref="KnotColumns"/> into a row of <see cref="Knots"/>, valid until the next call.</summary>
internal sealed class KnotReader
{
    private readonly DataViewRow _cursor;
    private readonly DataViewSchema.Column[] _columns;
    private readonly (FeatureReader Read, int[] Knots)[] _sources;
    private readonly double[] _row;

    // The first column of the current row whose array has the wrong length, and that length.
    private (string Column, int Length)? _misfit;

    public KnotReader(DataViewRow cursor, DataViewSchema.Column[] columns)
    {
        (_cursor, _columns, _row) = (cursor, columns, new double[Knots.PerFeature * InputColumns.FeatureCount(columns[0])]);
        _sources = [.. Enumerable.Range(0, columns.Length).GroupBy(knot => columns[knot].Index).Select(knots =>
        {
            var column = columns[knots.First()];
            return (ColumnReaders.Features(cursor, column, onWrongLength: length => _misfit ??= (column.Name, length)), knots.ToArray());
        })];
    }

    /// <summary>An accepted row, or an empty one if it is not all trapezoids.</summary>
    public ReadOnlySpan<double> ReadForScoring() => Gather() && Knots.Accept(_row) < 0 ? _row : [];

    /// <summary>An accepted row, or an empty one if it has a precise value that is infinite.</summary>
    /// <exception cref="InvalidOperationException">Anything else is wrong with it.</exception>
    public ReadOnlySpan<double> ReadForTraining()
    {
        if (!Gather())
        {
            var (column, length) = _misfit!.Value;
            int size = _row.Length / Knots.PerFeature;
            throw Errors.InvalidOperation(
                DiagnosticCode.WrongVectorLength,
                $"Row {_cursor.Position} has {MessageFormat.Count(length, "value")} in the feature column "
                + $"'{column}', whose size is {size}, so feature {Math.Min(length, size)} (both counted from 0) "
                + $"{(length < size ? "lacks a knot" : "is one too many")}. "
                + "Give every row all its values, with NaN for those that are missing.");
        }

        int feature = Knots.Accept(_row);
        if (feature < 0)
            return _row;
        double[] knots = _row.AsSpan(Knots.PerFeature * feature, Knots.PerFeature).ToArray();
        return Knots.IsInfinitePoint(knots) ? [] : throw Errors.InvalidOperation(
            DiagnosticCode.InvalidValue,
            $"Row {_cursor.Position} has no trapezoid for feature {feature} (both counted from 0), with "
            + MessageFormat.List([.. _columns.Zip(knots, (column, knot) => $"{MessageFormat.Number(knot, digits: 15)} in '{column.Name}'").Distinct()])
            + $". {Knots.Explain(knots)}");
    }

    private bool Gather()
    {
        _misfit = null;
        foreach (var (read, knots) in _sources)
        {
            var values = read();
            foreach (int knot in knots)
            {
                for (int j = 0; j < values.Length; j++)
                    _row[(Knots.PerFeature * j) + knot] = values[j];
            }
        }

        return _misfit is null;
    }
}
