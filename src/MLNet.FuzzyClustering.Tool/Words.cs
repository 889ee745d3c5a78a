using System.Globalization;
using System.Text;

namespace MLNet.FuzzyClustering.Tool;

/// <summary>Formats numbers, lists and text from the user's file for messages, summaries and the report.</summary>
internal static class Words
{
    private const int MaxNameLength = 60, MaxListItems = 12;

    /// <summary>Writes a number with its noun in the singular or the plural, as in "1 row" or "1,200 rows".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Writes a fraction as a whole percentage. A positive fraction that would round to 0% is written as less than 1%.</summary>
    public static string Percent(double share) => share is > 0 and < 0.005 ? "<1%" : $"{100 * share:F0}%";

    /// <summary>
    /// Writes a number with four significant digits. If a positive <paramref name="spread"/> is given, such as a standard deviation, it
    /// writes enough digits to resolve a hundredth of that instead.
    /// </summary>
    public static string Number(double value, double spread = double.NaN)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "undefined" : value > 0 ? "inf" : "-inf";
        if (value == 0 && !(spread > 0))
            return "0";

        int magnitude = (int)Math.Floor(Math.Log10(value == 0 ? spread : Math.Abs(value)));
        int decimals = spread > 0 ? 2 - (int)Math.Floor(Math.Log10(spread)) : 3 - magnitude;

        // Adding 0 below turns a negative zero into 0, so that it is not written with a minus sign.
        return decimals > 7 || magnitude > 14
            ? value.ToString($"0.{new string('#', Math.Clamp(magnitude + decimals, 2, 15))}e+0", CultureInfo.InvariantCulture)
            : (Math.Round(value, Math.Max(0, decimals)) + 0).ToString($"F{Math.Max(0, decimals)}", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Joins items as in "a, b and c". A list with more than <paramref name="maxItems"/> + 1 items is cut to <paramref name="maxItems"/>,
    /// and ends in "and N more".
    /// </summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int maxItems = MaxListItems)
    {
        string[] all = [.. items];
        return all.Length > maxItems + 1 ? $"{string.Join(", ", all[..maxItems])} and {all.Length - maxItems:N0} more"
            : all.Length > 1 ? $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}"
            : string.Concat(all);
    }

    /// <summary>Lists ascending line numbers, as in "line 3" or "lines 1 to 40 and 42".</summary>
    public static string Lines(IEnumerable<int> lines)
    {
        int[] all = [.. lines];
        var runs = all.Index().GroupBy(line => line.Item - line.Index, line => line.Item)
            .SelectMany(run => run.Count() > 2 ? [$"{run.First()} to {run.Last()}"] : run.Select(line => $"{line}"));
        return $"line{(all.Length == 1 ? "" : "s")} {List(runs)}";
    }

    public static string Quote(string text) => $"\"{Shorten(text)}\"";

    /// <summary>
    /// Shortens text from the user's data file to <paramref name="maxLength"/> characters by cutting out its middle, and then escapes its
    /// control characters. The end is kept, because long names often differ only there.
    /// </summary>
    public static string Shorten(string text, int maxLength = MaxNameLength)
    {
        if (text.Length <= maxLength)
            return EscapeControls(text);
        int end = (maxLength - 1) / 2, start = text.Length - (maxLength / 2);
        (end, start) = (char.IsLowSurrogate(text[end]) ? end - 1 : end, char.IsLowSurrogate(text[start]) ? start + 1 : start);
        return EscapeControls($"{text[..end]}…{text[start..]}");
    }

    /// <summary>
    /// Escapes the characters that would control a terminal, break a line or reverse the direction of the text around them. Tabs and
    /// ordinary line breaks become spaces.
    /// </summary>
    public static string EscapeControls(string text)
    {
        var visible = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            visible.Append(rune.Value switch
            {
                '\n' or '\r' or '\t' => " ",
                < 0x20 or (>= 0x7F and <= 0x9F) or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF =>
                    $"\\u{rune.Value:X4}",
                _ => rune.ToString(),
            });
        }

        return visible.ToString();
    }

    /// <summary>Converts a name such as "XieBeni" to "xie-beni", which is how the values of flags are written.</summary>
    public static string KebabCase(string name) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>Normalizes a name for comparison, so that differences in case, spaces, separators and Unicode form are ignored.</summary>
    public static string Normalize(string name) =>
        string.Concat(
            EscapeControls(name).Normalize().Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-' or '.'))).ToUpperInvariant();
}
