using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>Makes flags whose values are read the same in every locale, and whose errors say what they take.</summary>
internal static class Flags
{
    public static Option<string?> Text(string name, string valueName, string help) =>
        new(name) { HelpName = valueName, Description = help };

    public static Option<string> SavedModel() =>
        new("--model") { HelpName = "FILE", Description = "The saved model. Its columns are matched by name.", Required = true };

    public static Option<bool> Switch(string name, string help) => new(name) { Description = help, Arity = ArgumentArity.Zero };

    public static Option<string[]> List(string name, string valueName, string help) => new(name)
    {
        HelpName = valueName,
        Description = help,
        AllowMultipleArgumentsPerToken = true,
        Arity = ArgumentArity.OneOrMore,
    };

    /// <param name="name">The flag.</param>
    /// <param name="valueName">For the help.</param>
    /// <param name="help">For the help.</param>
    /// <param name="expected">For the error.</param>
    /// <param name="parse">Gives null for a value that it refuses.</param>
    public static Option<T?> Parsed<T>(string name, string valueName, string help, string expected, Func<string, T?> parse) => new(name)
    {
        HelpName = valueName,
        Description = help,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => parse(result.Tokens[0].Value) ?? Refuse<T>(result, $"{name} takes {expected}"),
    };

    public static Option<T?> Choice<T>(string name, string help, IEnumerable<(string Name, T Value)> choices, string? valueName = null) =>
        Parsed(
            name, valueName ?? string.Join('|', choices.Select(choice => choice.Name)), help,
            Words.List(choices.Select(choice => choice.Name), "or", longest: choices.Count()),
            text => choices.FirstOrDefault(choice => Words.Loose(choice.Name) == Words.Loose(text)).Value);

    public static IEnumerable<(string Name, object Value)> Members(Type enumeration) =>
        Enum.GetValues(enumeration).Cast<object>().Select(value => (Words.Kebab(value.ToString()!), value));

    public static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) ? value : null;

    public static int? Positive(string text) => Whole(text) is > 0 and int value ? value : null;

    /// <summary>"2..12", where either end may be left out.</summary>
    public static (int? First, int? Last)? Range(string text) =>
        text.Split("..") is [var first, var last] ends && Array.TrueForAll(ends, end => end == "" || Positive(end) is not null)
            && !(Positive(first) > Positive(last))
            ? (Positive(first), Positive(last))
            : null;

    private static T? Refuse<T>(ArgumentResult result, string rule)
    {
        result.AddError($"{rule}, not {Words.Quote(result.Tokens[0].Value)}.");
        return default;
    }
}
