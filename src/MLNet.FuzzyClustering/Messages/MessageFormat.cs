using System.Globalization;
using System.Text;

namespace MLNet.FuzzyClustering.Messages;

/// <summary>Formats numbers and lists for messages, in the same way in every locale.</summary>
internal static class MessageFormat
{
    public static string Number(double value, int digits = 7) => value.ToString($"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>
    /// Returns the shortest text that parses back to the value. A value that a float holds exactly is formatted as a float.
    /// </summary>
    public static string Exact(double value) =>
        (float)value == value ? ((float)value).ToString(CultureInfo.InvariantCulture) : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Returns a count with its noun in the singular or plural, such as "1 row" or "2 rows".</summary>
    public static string Count(long count, string noun) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + noun + (count == 1 ? "" : "s");

    /// <summary>
    /// Writes a number for a reader, with three significant digits and all its whole digits. If a positive <paramref name="spread"/> is
    /// given, it adds any decimals that are needed to resolve a tenth of that.
    /// </summary>
    public static string Readable(double value, double spread = 0)
    {
        if (value == 0 || !double.IsFinite(value))
            return Number(value + 0);
        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        int decimals = Math.Max(2 - magnitude, spread > 0 ? 1 - (int)Math.Floor(Math.Log10(spread)) : 0);

        // A number of four digits gets no thousands mark, because it may be a year.
        return decimals > 8 || magnitude > 14
            ? Number(value, digits: Math.Clamp(magnitude > 14 ? 4 : magnitude + decimals + 1, 3, 15))
            : value.ToString((magnitude > 3 ? "#,0." : "0.") + new string('#', Math.Max(decimals, 0)), CultureInfo.InvariantCulture);
    }

    /// <summary>Writes a share as a whole percentage. It is 0% or 100% only if the share is 0 or 1.</summary>
    public static string Percent(double share) => share switch
    {
        > 1e-12 and < 0.005 => "<1%",
        >= 0.995 and < 1 - 1e-12 => ">99%",
        _ => Number(Math.Round(100 * share, MidpointRounding.AwayFromZero)) + "%",
    };

    /// <summary>Puts text from the user's data on one line, and shortens long text by cutting out its middle.</summary>
    public static string Shorten(string text, int length = 48)
    {
        Rune[] runes = [.. text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? new Rune(' ') : rune)];
        return runes.Length <= length
            ? string.Concat(runes)
            : $"{string.Concat(runes[..(length / 2)])}…{string.Concat(runes[^((length - 1) / 2)..])}";
    }

    /// <summary>Lays cells out in columns, with a line for each row.</summary>
    /// <param name="rows">The cells. A row may have fewer than the others.</param>
    /// <param name="alignsRight">Whether the column of that index is aligned to the right. By default none is.</param>
    public static string Table(IReadOnlyList<string[]> rows, Func<int, bool>? alignsRight = null)
    {
        int[] widths = [.. Enumerable.Range(0, rows.Max(row => row.Length))
            .Select(column => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        string Pad(string cell, int column) =>
            alignsRight?.Invoke(column) == true ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        return Lines(rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }

    public static string Lines(params IEnumerable<string> lines) => string.Join(Environment.NewLine, lines);

    public static string Megabytes(double bytes) => Math.Ceiling(bytes / (1 << 20)).ToString("N0", CultureInfo.InvariantCulture) + " MB";

    /// <summary>Joins the items with commas. A long list is cut short, and ends with the number of items left out.</summary>
    public static string List(IReadOnlyCollection<string> items)
    {
        const int Shown = 12;
        return string.Join(", ", items.Take(Shown)) + (items.Count > Shown ? $" and {items.Count - Shown} more" : "");
    }

    /// <inheritdoc cref="List(IReadOnlyCollection{string})"/>
    public static string List(IEnumerable<int> numbers) => List([.. numbers.Select(number => Number(number))]);
}
