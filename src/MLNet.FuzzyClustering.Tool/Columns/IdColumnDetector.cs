using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>Recognizes columns that hold ids instead of measurements, for <see cref="ColumnChoice"/>.</summary>
internal static partial class IdColumnDetector
{
    // A column numbers the rows if it has at least this many distinct integers, because fewer can all differ by chance. Their range may
    // be somewhat wider than their count, because some of the numbered rows may have been removed.
    private const int MinNumberedRows = 10;
    private const double MaxRangePerRow = 1.25;

    /// <summary>Matches names that mark a column of integers as an id, even if its values repeat.</summary>
    [GeneratedRegex(@"\bid\b|(user|customer|client|patient|person|order|item|product|sample|record|row)id$|\b(zip|post|postal) ?code$"
        + @"|^index level \d$")]
    private static partial Regex CertainIdName { get; }

    /// <summary>
    /// Matches names that mark an id only if all values are distinct integers, because these words also occur in the names of
    /// measurements, such as "price index".
    /// </summary>
    [GeneratedRegex(@"\b(index|idx|no|nr|number|row|key|code|serial|zip|unnamed( \d+)?)$|^(phone)?$")]
    private static partial Regex PossibleIdName { get; }

    /// <summary>Returns the reason why the column is considered an id, or null if it is not. Text is judged by its name alone.</summary>
    public static string? WhyIdentifier(Column column, Table table) =>
        JudgeNameAndValues(column, table) ?? (column.Index == 0 && table.Layout.HasRowNames ? "an id: the names of the rows" : null);

    private static string? JudgeNameAndValues(Column column, Table table)
    {
        var values = Values(column, table);
        if (CertainIdName.IsMatch(SpacedName(column)))
            return values.All(double.IsInteger) ? "an id, by its name" : null;

        HashSet<double> seen = [];
        if (!column.IsNumeric || column.NumberCount == 0 || !values.All(value => double.IsInteger(value) && seen.Add(value)))
            return null;
        if (seen.Count >= MinNumberedRows && seen.Max() - seen.Min() + 1 <= MaxRangePerRow * seen.Count
            && !SeemsMeasured(column, table, seen.Min()))
        {
            return "an id: it numbers the rows";
        }

        bool isUnnamedFirst = column is { IsNamed: false, Index: 0 } && table.Layout.Header is not null;
        return isUnnamedFirst || PossibleIdName.IsMatch(SpacedName(column)) ? "an id: each row has its own" : null;
    }

    /// <summary>
    /// Whether consecutive numbers are a measurement all the same, as in a small file that is sorted by it. They do not start as a count
    /// does, and the name ends in a unit, or else is not that of an id while an earlier column's is.
    /// </summary>
    private static bool SeemsMeasured(Column column, Table table, double least) => least > 1 && !PossibleIdName.IsMatch(SpacedName(column))
        && (column.Name is [.., ')' or ']' or '%' or '$' or '€' or '£']
            || table.Columns.Take(column.Index).Any(other => CertainIdName.IsMatch(SpacedName(other))));

    private static string SpacedName(Column column) => NameParts.ToLowerWords(column.Name);

    private static IEnumerable<double> Values(Column column, Table table) =>
        Enumerable.Range(0, table.RowCount).Select(row => column[row]).Where(value => !double.IsNaN(value));
}
