namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>The patterns that the numbers of a line have if they name columns, for <see cref="NumericHeader"/>.</summary>
internal static class NumberPatterns
{
    /// <summary>
    /// From this length on, any strictly monotonic line counts as a sequence. A shorter one must be evenly spaced integers.
    /// </summary>
    public const int LongSequence = 8;

    public static bool IsYear(double value) => value is >= 1800 and <= 2100 && double.IsInteger(value);

    public static bool AreYears(double[] line) => line.All(IsYear);

    public static bool AreWhole(double[] line) => line.All(double.IsInteger);

    public static bool IsMonotonic(double[] line) => Steps(line).All(step => step > 0) || Steps(line).All(step => step < 0);

    public static bool RisesFromZero(double[] line) => line is [0, > 0, _, ..] && IsMonotonic(line);

    public static bool IsSequence(double[] line) => IsMonotonic(line)
        && (line.Length >= LongSequence || (line.Length >= 3 && AreWhole(line) && Steps(line).Distinct().Count() == 1));

    /// <summary>
    /// Whether the numbers rise or fall, perhaps with replicates as in 0, 0, 6, 6, or once for each group as in 0, 6, 0, 6.
    /// </summary>
    public static bool IsOrdered(double[] line)
    {
        int period = line.Length > 1 && line[1] != line[0] && Array.IndexOf(line, line[0], 1) is > 0 and var again ? again : line.Length;
        double[] steps = [.. Steps(line[..period])];
        return line.Length >= 3 && line.Length % period == 0 && line.Skip(period).SequenceEqual(line.SkipLast(period))
            && (steps.All(step => step >= 0) != steps.All(step => step <= 0));
    }

    private static IEnumerable<double> Steps(double[] line) => line.Zip(line.Skip(1), (left, right) => right - left);
}
