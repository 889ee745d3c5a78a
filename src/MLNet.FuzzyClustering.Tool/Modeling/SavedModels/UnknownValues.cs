using System.Globalization;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>Warns of categories, codes and values of flags in new rows that a saved model has not seen.</summary>
internal static class UnknownValues
{
    // A model that pooled rare values expects some unknown ones. They are warned of if they exceed a multiple of the expected number by
    // some standard deviations of a Poisson count.
    private const double ExpectedMultiple = 2, Deviations = 4;

    // A saved number may have been rounded to single precision.
    private const double Tolerance = 1e-6;

    /// <summary>Returns any warning for a column of numbers, if the model takes those as codes or as a flag.</summary>
    public static IEnumerable<string> WarnOfNumbers(FeaturizedColumn treated, Column column, Table table)
    {
        double[] known = treated is { Treatment: ColumnTreatment.Flag, Categories: [] }
            ? [treated.Offset, treated.Offset + (Math.Sqrt(2) * treated.Weight / treated.Scale)]
            : [.. treated.Categories.Select(
                name => double.TryParse(name, CultureInfo.InvariantCulture, out double code) ? code : double.NaN)];
        if (known is [] || known.Any(double.IsNaN))
            return [];

        double range = known.Max() - known.Min();
        bool IsKnown(double value) => double.IsNaN(value) || known.Contains(value) || Array.Exists(
            known, code => !double.IsInteger(code) && Math.Abs(code - value) <= Tolerance * (Math.Abs(code) + range));
        return Warn(treated, column, table, row => IsKnown(column[row]) ? null : column[row].ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Returns a warning if there are more unknown values than the training rows lead one to expect.</summary>
    /// <param name="treated">What the model does with the column.</param>
    /// <param name="column">The column of the new rows.</param>
    /// <param name="table">The new rows.</param>
    /// <param name="getUnknown">Returns a row's value if it is unknown, and otherwise null.</param>
    public static IEnumerable<string> Warn(FeaturizedColumn treated, Column column, Table table, Func<int, string?> getUnknown)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => getUnknown(row) is not null)];
        double expected = treated.PooledShare * table.RowCount;
        if (rows.Length <= Math.Min(ExpectedMultiple * expected, (expected + table.RowCount) / 2) + (Deviations * Math.Sqrt(expected)))
            yield break;

        string fate = treated switch
        {
            { Categories: [] } => "a number, though it knows the column as a flag",
            { Treatment: ColumnTreatment.TickBox } => "a blank",
            { PooledShare: > 0 } => "one of the rare ones",
            _ => "favoring no category",
        };
        yield return $"The column {Words.Quote(column.Name)} has {Words.Count(rows.Length, "value")} that the model does not know, such as "
            + $"{Words.Quote(getUnknown(rows[0])!)} on line {table.LineOf(rows[0])}. It takes such a value as {fate}.";
    }
}
