using System.Globalization;

namespace MLNet.FuzzyClustering.Messages;

/// <summary>Numbers as messages show them, the same in every locale.</summary>
internal static class MessageFormat
{
    public static string Number(double value, int digits = 7) => value.ToString($"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>The shortest text that reads back as the value, or as the float that it came from.</summary>
    public static string Exact(double value) =>
        (float)value == value ? ((float)value).ToString(CultureInfo.InvariantCulture) : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(long count, string noun) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + noun + (count == 1 ? "" : "s");

    public static string Megabytes(double bytes) => Math.Ceiling(bytes / (1 << 20)).ToString("N0", CultureInfo.InvariantCulture) + " MB";

    /// <summary>The items with commas between them, cut short if there are many.</summary>
    public static string List(IReadOnlyCollection<string> items)
    {
        const int Shown = 12;
        return string.Join(", ", items.Take(Shown)) + (items.Count > Shown ? $" and {items.Count - Shown} more" : "");
    }

    /// <inheritdoc cref="List(IReadOnlyCollection{string})"/>
    public static string List(IEnumerable<int> numbers) => List([.. numbers.Select(number => Number(number))]);
}
