using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Recognizes the flags that statistics offices write after a value, as in "4.8 p", "4.8 (be)", "4.8*" or ": c".</summary>
internal static partial class ValueFlags
{
    // Eurostat's letters, which it writes in alphabetical order. Holding to both keeps units such as "kg", "m" and "sec" from being flags.
    private const string Letters = "(?=[a-z])(?!in)b?c?d?e?f?i?n?p?r?s?u?z?";

    [GeneratedRegex(
        $@"((?<=[\d%])(\s+{Letters}|\s*(\({Letters}\)|\[{Letters}\]|[*†]{{1,3}}))|(?<=^:)\s*({Letters}|m|\({Letters}\)|@[A-Z]))$")]
    private static partial Regex Flag { get; }

    /// <summary>Returns a trimmed cell without its flag, or whole if it has none.</summary>
    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell)
    {
        if (cell is [(>= '0' and <= '9') or '-' or '−' or '+' or '.' or ':', ..] && !char.IsAsciiDigit(cell[^1]))
        {
            foreach (var flag in Flag.EnumerateMatches(cell))
                return cell[..flag.Index];
        }

        return cell;
    }
}
