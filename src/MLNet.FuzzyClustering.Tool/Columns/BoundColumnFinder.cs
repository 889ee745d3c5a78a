using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// Finds groups of columns whose names show that they are the bounds of one imprecise value, such as weight_low and weight_high.
/// <see cref="ColumnChoice"/> uses it for fuzzy EM when no flag names such groups.
/// </summary>
internal static class BoundColumnFinder
{
    // A group is accepted if at least this fraction of the rows have their bounds in order. A few rows out of order are errors to report.
    // Many mean that the names were a coincidence, as in vitamin_a to vitamin_d.
    private const double MinOrderedFraction = 0.9;

    // Each pattern lists the words in which the names of a group differ, from the lowest bound to the highest.
    private static readonly string[][] Patterns =
    [
        ["A", "B", "C", "D"], ["LOW", "PEAK", "HIGH"], ["LOWER", "PEAK", "UPPER"],
        ["LOW", "HIGH"], ["LOWER", "UPPER"], ["MIN", "MAX"], ["LO", "HI"], ["FROM", "TO"],
    ];

    /// <summary>
    /// Returns a feature for each group of the columns that matches a pattern. A column joins at most one group, and earlier patterns take
    /// precedence. <paramref name="rows"/> is the number of rows in the table.
    /// </summary>
    public static List<Feature> Find(IReadOnlyList<Column> columns, int rows)
    {
        string[][] nameWords =
            [.. columns.Select(column => Array.ConvertAll(NameParts.Split(column.Name), word => word.ToUpperInvariant()))];
        Dictionary<string, Column> ungrouped = [];
        foreach (var (words, column) in nameWords.Zip(columns))
            ungrouped.TryAdd(string.Join('_', words), column);

        List<Feature> found = [];
        foreach (string[] pattern in Patterns)
        {
            foreach (string[] words in nameWords.Where(words => words.Contains(pattern[0])))
            {
                int at = Array.LastIndexOf(words, pattern[0]);
                string[] names =
                    Array.ConvertAll(pattern, word => string.Join('_', words.Select((original, i) => i == at ? word : original)));
                if (!names.All(ungrouped.ContainsKey))
                    continue;

                var feature = new Feature(Array.ConvertAll(names, name => ungrouped[name]));
                if (Enumerable.Range(0, rows).Count(row => !IsReversed(feature, row)) >= MinOrderedFraction * rows)
                {
                    found.Add(feature);
                    Array.ForEach(names, name => ungrouped.Remove(name));
                }
            }
        }

        return found;
    }

    private static bool IsReversed(Feature feature, int row) =>
        Enumerable.Range(1, Feature.KnotCount - 1).Any(knot => feature.Knot(knot - 1)[row] > feature.Knot(knot)[row]);
}
