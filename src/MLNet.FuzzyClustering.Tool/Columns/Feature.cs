using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// One feature to cluster on. It is a single column, or the two, three or four columns that hold an interval, a triangular fuzzy number
/// or a trapezoidal one.
/// </summary>
internal sealed class Feature(params Column[] columns)
{
    /// <summary>
    /// The number of knots (corners) of a trapezoidal fuzzy number. In order, they are the lower end of the support, the lower end of the
    /// core, the upper end of the core and the upper end of the support. The support holds the values that are possible at all, and the
    /// core those that are fully possible. For the interval from 2 to 5, the knots are 2, 2, 5 and 5.
    /// </summary>
    public const int KnotCount = 4;

    public string Name { get; } = NameOf(columns[0].Name, columns[^1].Name);

    public IReadOnlyList<Column> Columns => columns;

    public bool IsPrecise => columns.Length == 1;

    /// <summary>
    /// Names a feature by the words that the names of its bounds share: "weight" for weight_low and weight_high. Names that do not differ
    /// in exactly one word are joined with "..".
    /// </summary>
    public static string NameOf(string lower, string upper)
    {
        if (lower == upper)
            return lower;
        string[] first = NameParts.Split(lower), last = NameParts.Split(upper);
        var shared = first.Length == last.Length ? first.Where((word, i) => word == last[i]).ToList() : [];
        return shared.Count > 0 && shared.Count == first.Length - 1 ? string.Join('_', shared) : $"{lower}..{upper}";
    }

    /// <summary>
    /// Returns the column that holds a knot, from 0 to 3. A feature with fewer than four columns uses a column for several knots.
    /// </summary>
    public Column Knot(int knot) => columns[columns.Length switch { 1 => 0, 2 => knot / 2, 3 => (knot + 1) / 2, _ => knot }];

    /// <summary>
    /// Returns one number that represents the row's value, in the file's units: a precise value itself, the middle of the core, or the
    /// core's only finite end. It returns NaN if there is none of those.
    /// </summary>
    public double Representative(int row) => columns.Length == 1 ? columns[0][row] : Middle(Knot(1)[row], Knot(2)[row]);

    /// <summary>Returns the middle of an interval, its only finite end, or NaN if it has none.</summary>
    public static double Middle(double lower, double upper) => (double.IsFinite(lower), double.IsFinite(upper)) switch
    {
        (true, true) => (lower / 2) + (upper / 2),
        (true, false) => lower,
        (false, true) => upper,
        _ => double.NaN,
    };

    /// <summary>
    /// Returns the end of an error message that says why the row's cells do not form a trapezoid, or null if they do or are all missing.
    /// </summary>
    public string? WhyNotTrapezoid(int row)
    {
        var (a, b, c, d) = (Knot(0)[row], Knot(1)[row], Knot(2)[row], Knot(3)[row]);
        if (double.IsNaN(a) && double.IsNaN(b) && double.IsNaN(c) && double.IsNaN(d))
            return null;
        if (double.IsNaN(a) || double.IsNaN(b) || double.IsNaN(c) || double.IsNaN(d))
            return "are only partly filled in. Write -inf or inf for no limit, or leave them all empty";
        if (!(a <= b && b <= c && c <= d))
            return "are not in rising order. Correct them, or name the columns from lowest to highest";
        bool hasInfiniteRamp = double.IsFinite(a) != double.IsFinite(b) || double.IsFinite(c) != double.IsFinite(d);
        return hasInfiniteRamp || double.IsPositiveInfinity(b) || double.IsNegativeInfinity(c)
            ? "have an infinity out of place. A side with no limit is infinite in all its cells"
            : null;
    }
}
