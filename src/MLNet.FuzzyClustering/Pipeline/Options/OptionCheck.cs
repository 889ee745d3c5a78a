using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Options;

/// <summary>Validates the values of options. Each error names the option and its value, and gives advice.</summary>
internal static class OptionCheck
{
    public static void Require(bool isValid, string option, double value, string advice)
    {
        if (!isValid)
        {
            throw Errors.OutOfRange(
                DiagnosticCode.InvalidOption, MessageText.Join($"{option} is {MessageFormat.Number(value)}.", advice), option);
        }
    }

    /// <summary>
    /// Creates the error for an option that is not a single number. <paramref name="problem"/> continues a sentence that begins with the
    /// option's name, and ends with the advice.
    /// </summary>
    public static ArgumentException OptionError(string option, string problem) =>
        Errors.Argument(DiagnosticCode.InvalidOption, $"{option} {problem}", option);

    /// <summary>Accepts null, or 1 or more. <paramref name="alternative"/> is appended to the advice, as in ", or leave it null".</summary>
    public static void RequireOneOrMore(int? value, string option, string alternative = "") =>
        Require(value is null or >= 1, option, value ?? 0, $"Set it to 1 or more{alternative}.");

    /// <summary>Checks the options of a trainer that takes either a number of clusters or a range to find it in.</summary>
    public static void CheckCountOrRange(int? count, int minimum, int? maximum)
    {
        const string Count = "NumberOfClusters", Minimum = "MinimumNumberOfClusters", Maximum = "MaximumNumberOfClusters";
        RequireOneOrMore(count, Count, ", or leave it null to have it found");
        RequireOneOrMore(minimum, Minimum);
        Require(!(maximum < minimum), Maximum, maximum ?? 0, $"Set it to at least {Minimum}, which is {minimum}, or leave it null.");
        Require(!(count < minimum || count > maximum), Count, count ?? 0, $"That is outside {Minimum} and {Maximum}. Set only the count.");
    }

    public static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    /// <summary>Accepts null, or a finite number above 0. <paramref name="alternative"/> is appended to the advice.</summary>
    public static void RequirePositive(double? value, string option, string alternative = "") =>
        Require(IsPositive(value ?? 1), option, value ?? 0, $"Set it to a finite number above 0{alternative}.");

    public static void CheckFuzzifier(double? fuzzifier, double largest) => Require(
        fuzzifier is null || (fuzzifier > 1 && fuzzifier <= largest), "Fuzzifier", fuzzifier ?? 0,
        $"It must be greater than 1 and at most {MessageFormat.Number(largest)}: 1.1 to 3 is usual. "
        + $"Leave it null to have it chosen from the data.");

    public static void CheckEnum<T>(T value, string option) where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        Require(Enum.IsDefined(value), option, (int)(object)value, $"Set it to {string.Join(", ", names[..^1])} or {names[^1]}.");
    }

    public static void CheckThreads(int? threads, string option) =>
        RequireOneOrMore(threads, option, ", or leave it null to use every processor");

    public static void CheckName(string? name, string option)
    {
        if (string.IsNullOrWhiteSpace(name))
            throw OptionError(option, $"is {(name is null ? "null" : "blank")}. Set it to a column's name.");
    }

    public static void CheckOptionalName(string? name, string option)
    {
        if (name is not null)
            CheckName(name, option);
    }
}
