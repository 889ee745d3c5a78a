using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>Finds the columns that bound one value by their names, as in weight_low and weight_high.</summary>
internal static class BoundFinder
{
    // A few rows out of order are errors to report. Many mean that the names were a coincidence, as in vitamin_a to vitamin_d.
    private const double LeastOrdered = 0.9;

    private static readonly string[][] Patterns =
    [
        ["A", "B", "C", "D"], ["LOW", "PEAK", "HIGH"], ["LOWER", "PEAK", "UPPER"],
        ["LOW", "HIGH"], ["LOWER", "UPPER"], ["MIN", "MAX"], ["LO", "HI"], ["FROM", "TO"],
    ];

    public static List<Feature> Find(IReadOnlyList<Column> columns, int rows)
    {
        string[][] spellings =
            [.. columns.Select(column => Array.ConvertAll(NameParts.Split(column.Name), word => word.ToUpperInvariant()))];
        Dictionary<string, Column> free = [];
        foreach (var (words, column) in spellings.Zip(columns))
            free.TryAdd(string.Join('_', words), column);

        List<Feature> found = [];
        foreach (string[] pattern in Patterns)
        {
            foreach (string[] words in spellings.Where(words => words.Contains(pattern[0])))
            {
                int at = Array.LastIndexOf(words, pattern[0]);
                string[] names = Array.ConvertAll(pattern, word => string.Join('_', words.Select((own, i) => i == at ? word : own)));
                if (!names.All(free.ContainsKey))
                    continue;

                var feature = new Feature(Array.ConvertAll(names, name => free[name]));
                if (Enumerable.Range(0, rows).Count(row => !IsReversed(feature, row)) >= LeastOrdered * rows)
                {
                    found.Add(feature);
                    Array.ForEach(names, name => free.Remove(name));
                }
            }
        }

        return found;
    }

    private static bool IsReversed(Feature feature, int row) =>
        Enumerable.Range(1, Feature.Knots - 1).Any(knot => feature.Knot(knot - 1)[row] > feature.Knot(knot)[row]);
}
