namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>One value of a field, with the rows that have it.</summary>
/// <param name="Name">The text itself, or the name of a number, a Boolean or a key.</param>
/// <param name="Number">The value as <see cref="CellReader"/> gives it, or 0 for text.</param>
/// <param name="Rows">The rows that have the value.</param>
internal sealed record Category(string Name, double Number, Tally Rows)
{
    /// <summary>The name under which rare values are pooled.</summary>
    public const string OtherName = "(other)";

    /// <summary>The name under which a description counts the rows without a value.</summary>
    public const string BlankName = "(blank)";

    public const int DefaultMaximumCount = 50;
    public const double DefaultMinimumShare = 0.01;

    /// <summary>A column of whole numbers with at most this many values may hold codes, and not amounts.</summary>
    public const int MostValuesOfACode = 6;

    // Whole numbers count as few only if each has this many rows on average, which the measurements of a tiny table do not.
    private const int LeastRowsPerCode = 4;

    /// <summary>Whether a field's numbers are so few, and so often repeated, that they may be codes.</summary>
    public static bool AreFewCodes(int distinctValues, Tally total, bool areWhole) =>
        areWhole && distinctValues is >= 2 and <= MostValuesOfACode
        && Math.Max(total.Rows, total.Weight) >= LeastRowsPerCode * distinctValues;

    public static IEnumerable<Category> Of(ValueCounts<string> counts) =>
        counts.Tallies.Select(text => new Category(text.Key, 0, text.Value));

    public static IEnumerable<Category> Of(IEnumerable<(double Value, Tally Rows)> counts, TableColumn column) =>
        counts.Select(number => new Category(column.NameOf(number.Value), number.Value, number.Rows));

    /// <summary>
    /// Chooses the values that are frequent enough to stand alone, and returns them in ascending order. If that would leave only one value
    /// for the pool, it stands alone too.
    /// </summary>
    /// <param name="values">The values that were counted.</param>
    /// <param name="total">All the rows that have a value, including any value that was not counted.</param>
    /// <param name="minimumShare">The least share of the weight that a value needs.</param>
    /// <param name="maximumCount">The largest number of values to choose.</param>
    public static Category[] ChooseFrequent(IEnumerable<Category> values, Tally total, double minimumShare, int maximumCount)
    {
        Category[] all = [.. InOrder(values).OrderByDescending(value => value.Rows.Weight)];
        Category[] frequent =
            [.. all.Where(value => value.Rows.IsRepeated && value.Rows.Weight >= minimumShare * total.Weight).Take(maximumCount)];
        bool keepsAll = all.Sum(value => value.Rows.Rows) == total.Rows && all.Length <= Math.Max(frequent.Length + 1, 2);
        return [.. InOrder(keepsAll ? all : frequent)];
    }

    /// <summary>Whether the chosen values have at least half of the weight. If not, the field is an id, a name or free text.</summary>
    public static bool CoverMostRows(Category[] chosen, Tally total) => 2 * chosen.Sum(value => value.Rows.Weight) >= total.Weight;

    private static IOrderedEnumerable<Category> InOrder(IEnumerable<Category> values) =>
        values.OrderBy(value => value.Number).ThenBy(value => value.Name, StringComparer.Ordinal);
}
