namespace MLNet.FuzzyClustering.Tool;

/// <summary>Writes the flags that messages advise, so that they work when they are pasted into a shell.</summary>
internal static class Advice
{
    /// <summary>The most lines that the user is advised to leave out. More than that would be a loss of data, and no cure.</summary>
    public const int MaxListedLines = 10;

    public static string SkipLines(IEnumerable<int> lines) => $"--skip-lines {string.Join(',', lines.Distinct().Order())}";

    /// <summary>Whether a message can show the text in full, and a shell can be given it within one pair of quotes.</summary>
    public static bool CanQuote(string text) => Words.Shorten(text) == text
        && !(NeedsSingleQuotes(text) && text.Contains('\'', StringComparison.Ordinal));

    /// <summary>
    /// Writes a flag that takes a list. A value that starts with a dash is attached to the flag, so that it is not taken for one.
    /// </summary>
    public static string Flag(string name, IReadOnlyCollection<string> values) => values.Any(value => value.StartsWith('-'))
        ? string.Join(' ', values.Select(value => $"{name}={Quote(value)}"))
        : $"{name} {string.Join(' ', values.Select(Quote))}";

    private static string Quote(string text) => NeedsSingleQuotes(text) ? $"'{text}'" : $"\"{text}\"";

    private static bool NeedsSingleQuotes(string text) => text.AsSpan().ContainsAny("\"$`\\!");
}
