using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>Tells numbers that name a row or its class from those that measure it.</summary>
internal static class Identifiers
{
    // Fewer rows can count up by chance.
    private const int FewestCounted = 10;
    private const int MostClasses = 50;

    private static readonly HashSet<string> Certain = new(["id", "zipcode", "postcode", "phone"], StringComparer.OrdinalIgnoreCase);

    // These also occur in the names of measurements, such as "price index".
    private static readonly HashSet<string> Possible =
        new(["index", "idx", "no", "nr", "number", "row", "key", "code", "serial", "unnamed", "zip"], StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Classes = new(
        ["class", "label", "target", "category", "cluster", "group", "type", "species", "digit"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether its name and its few whole numbers suggest codes for known classes.</summary>
    public static bool LooksLikeClasses(Column column, Table table)
    {
        var values = Enumerable.Range(0, table.RowCount).Select(row => column[row]).Where(value => !double.IsNaN(value));
        return NameParts.Split(column.Name) is [.., var last] && Classes.Contains(last)
            && values.All(double.IsInteger) && !values.Distinct().Skip(MostClasses).Any();
    }

    /// <summary>Why the column is taken for an id, or null.</summary>
    public static string? Explain(Column column, Table table)
    {
        string[] words = NameParts.Split(column.Name);
        var values = Enumerable.Range(0, table.RowCount).Select(row => column[row]).Where(value => !double.IsNaN(value));
        bool isNamedId = words.Length > 0 && (Certain.Contains(words[^1]) || words[0].Equals("id", StringComparison.OrdinalIgnoreCase));
        bool isSuspect = words.Length == 0 || Possible.Contains(words[^1]) || words is ["Unnamed", _]
            || (column is { IsNamed: false, Index: 0 } && table.Layout.Header is not null);
        HashSet<double> seen = [];
        string? reason = isNamedId ? "an id, by its name"
            : column.Numbers >= FewestCounted && values.Zip(values.Skip(1)).All(pair => pair.Second == pair.First + 1)
                ? "an id: it counts the rows"
            : isSuspect && values.All(seen.Add) ? "an id: each row has its own"
            : null;
        return reason is not null && column.Numbers > 0 && values.All(double.IsInteger) ? reason : null;
    }
}
