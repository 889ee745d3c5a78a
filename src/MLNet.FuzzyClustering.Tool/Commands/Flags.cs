using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>
/// Creates the commands' flags. Their values are parsed the same way in every locale, and their errors say which values are accepted.
/// </summary>
internal static class Flags
{
    public static Option<string?> Text(string name, string valueName, string help) =>
        new(name) { HelpName = valueName, Description = help };

    public static Option<string> SavedModel() =>
        new("--model") { HelpName = "FILE", Description = "The saved model. Its columns are matched by name.", Required = true };

    public static Option<bool> Switch(string name, string help) => new(name) { Description = help, Arity = ArgumentArity.Zero };

    /// <summary>Creates a flag that takes one or more values, as in <c>--ignore id name</c>.</summary>
    public static Option<string[]> List(string name, string valueName, string help) => new(name)
    {
        HelpName = valueName,
        Description = help,
        AllowMultipleArgumentsPerToken = true,
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>Creates a flag with one value and a custom parser.</summary>
    /// <param name="name">The flag, with its dashes.</param>
    /// <param name="valueName">The placeholder for the value in the help.</param>
    /// <param name="help">The flag's description in the help.</param>
    /// <param name="expected">A description of the accepted values, for the error message.</param>
    /// <param name="parse">Parses the value, and returns null if it is invalid.</param>
    public static Option<T?> Parsed<T>(string name, string valueName, string help, string expected, Func<string, T?> parse) => new(name)
    {
        HelpName = valueName,
        Description = help,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => parse(result.Tokens[0].Value) ?? ReportInvalid<T>(result, $"{name} takes {expected}"),
    };

    /// <summary>
    /// Creates a flag whose value is one of the named choices, ignoring case and dashes. <typeparamref name="T"/> must be a type that can
    /// be null, because a null result means that no name matched.
    /// </summary>
    public static Option<T?> Choice<T>(string name, string help, IEnumerable<(string Name, T Value)> choices, string? valueName = null) =>
        Parsed(
            name, valueName ?? string.Join('|', choices.Select(choice => choice.Name)), help,
            Words.List(choices.Select(choice => choice.Name), "or", maxItems: choices.Count()),
            text => choices.FirstOrDefault(choice => Words.Normalize(choice.Name) == Words.Normalize(text)).Value);

    /// <summary>
    /// Lists the members of an enum under their names on the command line, such as "xie-beni". The values are boxed, so that
    /// <see cref="Choice"/> can use null for an invalid name.
    /// </summary>
    public static IEnumerable<(string Name, object Value)> Members(Type enumeration) =>
        Enum.GetValues(enumeration).Cast<object>().Select(value => (Words.KebabCase(value.ToString()!), value));

    public static int? ParseInteger(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) ? value : null;

    public static int? ParsePositive(string text) => ParseInteger(text) is > 0 and int value ? value : null;

    /// <summary>
    /// Parses an inclusive range of positive integers such as "2..12". Either end may be left out, and is then null. The result is null if
    /// the text is not such a range, or if both ends are given and the first is above the last.
    /// </summary>
    public static (int? First, int? Last)? ParseRange(string text) =>
        text.Split("..") is [var first, var last] ends && Array.TrueForAll(ends, end => end == "" || ParsePositive(end) is not null)
            && !(ParsePositive(first) > ParsePositive(last))
            ? (ParsePositive(first), ParsePositive(last))
            : null;

    private static T? ReportInvalid<T>(ArgumentResult result, string rule)
    {
        result.AddError($"{rule}, not {Words.Quote(result.Tokens[0].Value)}.");
        return default;
    }
}
