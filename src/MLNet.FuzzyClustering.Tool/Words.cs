using System.Globalization;
using System.Text;

namespace MLNet.FuzzyClustering.Tool;

/// <summary>Numbers, lists and the file's own text, as people read them.</summary>
internal static class Words
{
    private const int LongestName = 60, LongestList = 12;

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double share) => share is > 0 and < 0.005 ? "<1%" : $"{100 * share:F0}%";

    /// <summary>Four significant digits or, given a spread, the digits that resolve a hundredth of it.</summary>
    public static string Number(double value, double spread = double.NaN)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "undefined" : value > 0 ? "inf" : "-inf";
        if (value == 0 && !(spread > 0))
            return "0";

        int magnitude = (int)Math.Floor(Math.Log10(value == 0 ? spread : Math.Abs(value)));
        int decimals = spread > 0 ? 2 - (int)Math.Floor(Math.Log10(spread)) : 3 - magnitude;
        return decimals > 7 || magnitude > 14
            ? value.ToString($"0.{new string('#', Math.Clamp(magnitude + decimals, 2, 15))}e+0", CultureInfo.InvariantCulture)
            : (Math.Round(value, Math.Max(0, decimals)) + 0).ToString($"F{Math.Max(0, decimals)}", CultureInfo.InvariantCulture);
    }

    public static string List(IEnumerable<string> items, string conjunction = "and", int longest = LongestList)
    {
        string[] all = [.. items];
        return all.Length > longest + 1 ? $"{string.Join(", ", all[..longest])} and {all.Length - longest:N0} more"
            : all.Length > 1 ? $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}"
            : string.Concat(all);
    }

    public static string Quote(string text) => $"\"{Short(text)}\"";

    /// <summary>Text from the file, made visible and cut to a length. Its end stays, as long names often differ only there.</summary>
    public static string Short(string text, int longest = LongestName)
    {
        if (text.Length <= longest)
            return Visible(text);
        int end = (longest - 1) / 2, start = text.Length - (longest / 2);
        (end, start) = (char.IsLowSurrogate(text[end]) ? end - 1 : end, char.IsLowSurrogate(text[start]) ? start + 1 : start);
        return Visible($"{text[..end]}…{text[start..]}");
    }

    /// <summary>Spells out the characters that would steer a terminal, break a line or reverse the text around them.</summary>
    public static string Visible(string text)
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

    /// <summary>"XieBeni" as "xie-beni", the form that the values of flags have.</summary>
    public static string Kebab(string name) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>A name without what differs between two people's spelling of it: case, spaces, separators and Unicode form.</summary>
    public static string Loose(string name) =>
        string.Concat(Visible(name).Normalize().Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-' or '.'))).ToUpperInvariant();
}
