namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Detects a first line whose numbers may be column names, such as years, wavelengths, doses, or the 0, 1, 2 of pandas.
/// <see cref="LayoutDetector"/> then asks the user whether it is a header.
/// </summary>
internal static class NumericHeader
{
    // From this length on, any strictly monotonic line counts as a sequence. A shorter one must be evenly spaced integers.
    private const int LongSequence = 8;

    /// <summary>Whether the first line has a pattern typical of names that fewer than a quarter of the other lines have.</summary>
    /// <param name="first">The numbers of the first line.</param>
    /// <param name="others">The numbers of the lines below it, as lines x columns.</param>
    public static bool IsPlausible(double[] first, double[][] others)
    {
        bool IsRare(Func<double[], bool> trait) => trait(first) && 4 * others.Count(trait) < others.Length;
        return first.Length > 0 && others.Length > 1 && (IsRare(AreYears) || IsRare(IsSequence)
            || (IsRare(row => row.All(double.IsInteger)) && (first is [0, 1] || (first.Length >= 3 && IsMonotonic(first)))));
    }

    private static bool AreYears(double[] row) => row.All(value => value is >= 1900 and <= 2100 && double.IsInteger(value));

    private static bool IsMonotonic(double[] row) => Steps(row).All(step => step > 0) || Steps(row).All(step => step < 0);

    private static bool IsSequence(double[] row) => IsMonotonic(row)
        && (row.Length >= LongSequence || (row.Length >= 3 && row.All(double.IsInteger) && Steps(row).Distinct().Count() == 1));

    private static IEnumerable<double> Steps(double[] row) => row.Zip(row.Skip(1), (left, right) => right - left);
}
