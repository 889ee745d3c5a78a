using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>Tells numbers that name a row or its class from those that measure it.</summary>
internal static partial class Identifiers
{
    // Fewer rows can be all different by chance. A numbering may have lost some rows.
    private const int FewestNumbered = 10;
    private const double WidestNumbering = 1.25;

    private const int MostClasses = 50;

    [GeneratedRegex(@"\bid\b|(user|customer|client|patient|person|order|item|product|sample|record|row)id$|\b(zip|post|postal) ?code$")]
    private static partial Regex Certain { get; }

    // These also occur in the names of measurements, such as "price index".
    [GeneratedRegex(@"\b(index|idx|no|nr|number|row|key|code|serial|zip|unnamed( \d+)?)$|^(phone)?$")]
    private static partial Regex Possible { get; }

    [GeneratedRegex(@"\b(class|label|target|category|cluster|group|type|species|digit)$")]
    private static partial Regex Classes { get; }

    /// <summary>Whether its name and its few whole numbers suggest codes for known classes.</summary>
    public static bool LooksLikeClasses(Column column, Table table) => Classes.IsMatch(Spaced(column))
        && Values(column, table).All(double.IsInteger) && !Values(column, table).Distinct().Skip(MostClasses).Any();

    /// <summary>Why the column is taken for an id, or null.</summary>
    public static string? Explain(Column column, Table table)
    {
        var values = Values(column, table);
        if (Certain.IsMatch(Spaced(column)))
            return values.All(double.IsInteger) ? "an id, by its name" : null;

        HashSet<double> seen = [];
        if (column.Numbers == 0 || !values.All(value => double.IsInteger(value) && seen.Add(value)))
            return null;
        if (seen.Count >= FewestNumbered && seen.Max() - seen.Min() + 1 <= WidestNumbering * seen.Count)
            return "an id: it numbers the rows";
        bool isUnnamedFirst = column is { IsNamed: false, Index: 0 } && table.Layout.Header is not null;
        return isUnnamedFirst || Possible.IsMatch(Spaced(column)) ? "an id: each row has its own" : null;
    }

    private static string Spaced(Column column) => string.Join(' ', NameParts.Split(column.Name)).ToLowerInvariant();

    private static IEnumerable<double> Values(Column column, Table table) =>
        Enumerable.Range(0, table.RowCount).Select(row => column[row]).Where(value => !double.IsNaN(value));
}
