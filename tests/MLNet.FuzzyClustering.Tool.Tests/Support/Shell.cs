using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Tests.Support;

/// <summary>Takes the flags out of a message, as a user who pastes them into a shell would.</summary>
internal static class Shell
{
    private const string Value = """("[^"]*"|'[^']*'|\d+(,\d+)*(\.\.(\d+)?)?|point|comma|space|gap)""";

    /// <summary>Returns the arguments of each cure that a message offers. Flags with only a space between them are one cure.</summary>
    public static string[][] FindCures(string message) =>
    [
        .. Regex.Matches(message, $"--[a-z][a-z-]+([ =]{Value})*( --[a-z][a-z-]+([ =]{Value})*)*").Select(cure =>
            Regex.Matches(cure.Value, """("[^"]*"|'[^']*'|\S)+""")
                .Select(word => Regex.Replace(word.Value, "\"([^\"]*)\"|'([^']*)'", "$1$2")).ToArray()),
    ];
}
