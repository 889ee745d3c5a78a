using System.Globalization;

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
