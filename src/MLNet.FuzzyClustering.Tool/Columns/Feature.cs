using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>What is clustered on: one column, or the two, three or four that bound an imprecise value.</summary>
internal sealed class Feature(params Column[] columns)
{
    /// <summary>A trapezoid's: the lower ends of its support and of its core, then the upper ends of its core and of its support.</summary>
    public const int Knots = 4;

    public string Name { get; } = NameOf(columns[0].Name, columns[^1].Name);

    public IReadOnlyList<Column> Columns => columns;

    public bool IsPrecise => columns.Length == 1;

    /// <summary>"weight" for weight_low and weight_high: the words that the two have in common.</summary>
    public static string NameOf(string lower, string upper)
    {
        if (lower == upper)
            return lower;
        string[] first = NameParts.Split(lower), last = NameParts.Split(upper);
        var shared = first.Length == last.Length ? first.Where((word, i) => word == last[i]).ToList() : [];
        return shared.Count > 0 && shared.Count == first.Length - 1 ? string.Join('_', shared) : $"{lower}..{upper}";
    }

    public Column Knot(int knot) => columns[columns.Length switch { 1 => 0, 2 => knot / 2, 3 => (knot + 1) / 2, _ => knot }];

    /// <summary>The value, the middle of its core, or its one finite limit. NaN if it has none of those.</summary>
    public double Typical(int row)
    {
        if (columns.Length == 1)
            return columns[0][row];
        double lower = Knot(1)[row], upper = Knot(2)[row];
        return (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => (lower / 2) + (upper / 2),
            (true, false) => lower,
            (false, true) => upper,
            _ => double.NaN,
        };
    }

    /// <summary>Why the row's cells make no trapezoid, or null.</summary>
    public string? FindFault(int row)
    {
        var (a, b, c, d) = (Knot(0)[row], Knot(1)[row], Knot(2)[row], Knot(3)[row]);
        if (double.IsNaN(a) && double.IsNaN(b) && double.IsNaN(c) && double.IsNaN(d))
            return null;
        if (double.IsNaN(a) || double.IsNaN(b) || double.IsNaN(c) || double.IsNaN(d))
            return "are only partly filled in. Write -inf or inf for no limit, or leave them all empty";
        if (!(a <= b && b <= c && c <= d))
            return "are not in rising order. Correct them, or name the columns from lowest to highest";
        bool hasEndlessRamp = double.IsFinite(a) != double.IsFinite(b) || double.IsFinite(c) != double.IsFinite(d);
        return hasEndlessRamp || double.IsPositiveInfinity(b) || double.IsNegativeInfinity(c)
            ? "have an infinity out of place. A side with no limit is infinite in all its cells"
            : null;
    }
}
