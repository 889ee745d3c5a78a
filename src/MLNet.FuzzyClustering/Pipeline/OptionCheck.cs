using MLNet.FuzzyClustering.Data;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>Refuses an option, naming it, its value and the cure.</summary>
internal static class OptionCheck
{
    public static void Require(bool isValid, string option, double value, string cure)
    {
        if (!isValid)
            throw new ArgumentOutOfRangeException(option, $"{option} is {Text.Of(value)}. {cure}");
    }

    public static void RequireOneOrMore(int? value, string option, string alternative = "") =>
        Require(value is null or >= 1, option, value ?? 0, $"Set it to 1 or more{alternative}.");

    public static void CheckThreads(int? threads, string option) =>
        RequireOneOrMore(threads, option, ", or to null to use every processor");

    public static void CheckName(string? name, string option)
    {
        if (string.IsNullOrWhiteSpace(name))
            throw new ArgumentException($"{option} is {(name is null ? "null" : "blank")}. Set it to a column's name.", option);
    }

    public static void CheckOptionalName(string? name, string option)
    {
        if (name is not null)
            CheckName(name, option);
    }
}
