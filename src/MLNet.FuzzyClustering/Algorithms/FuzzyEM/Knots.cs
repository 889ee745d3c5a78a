namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// Validates and inspects a row of trapezoids. Such a row holds the four knots of each feature in turn: the lower ends of the support and
/// of the core, and then the upper ends of the core and of the support.
/// </summary>
internal static class Knots
{
    public const int PerFeature = 4;

    /// <summary>
    /// Validates a row, and replaces the NaN knots of each missing value with the interval from −∞ to +∞, so that no kernel meets NaN.
    /// </summary>
    /// <returns>The first feature that is not a valid trapezoid, whose knots are left unchanged, or -1 if all are valid.</returns>
    public static int ValidateAndFillMissing(Span<double> row)
    {
        for (int at = 0; at < row.Length; at += PerFeature)
        {
            var knots = row.Slice(at, PerFeature);
            if (IsTrapezoid(knots))
                continue;
            if (!(double.IsNaN(knots[0]) && double.IsNaN(knots[1]) && double.IsNaN(knots[2]) && double.IsNaN(knots[3])))
                return at / PerFeature;
            knots[..2].Fill(double.NegativeInfinity);
            knots[2..].Fill(double.PositiveInfinity);
        }

        return -1;
    }

    /// <summary>
    /// Whether a feature that <see cref="ValidateAndFillMissing"/> refused is a precise value at infinity, which every trainer skips.
    /// </summary>
    public static bool IsInfinitePoint(ReadOnlySpan<double> knots) => double.IsInfinity(knots[0]) && !knots.ContainsAnyExcept(knots[0]);

    /// <summary>
    /// Returns the number of features that are not missing, in a row that has passed <see cref="ValidateAndFillMissing"/>.
    /// </summary>
    public static int CountKnown(ReadOnlySpan<double> row)
    {
        int known = 0;
        for (int at = 0; at < row.Length; at += PerFeature)
            known += IsMissing(row[at + 1], row[at + 2]) ? 0 : 1;
        return known;
    }

    public static bool IsMissing(double coreLower, double coreUpper) => double.IsInfinity(coreLower) && double.IsInfinity(coreUpper);

    /// <summary>
    /// Returns one number for a trapezoid: the midpoint of its core, or its limit if it is one-sided, or NaN if it is missing.
    /// </summary>
    public static double Typical(double coreLower, double coreUpper) => IsMissing(coreLower, coreUpper) ? double.NaN
        : double.IsInfinity(coreLower) ? coreUpper
        : double.IsInfinity(coreUpper) ? coreLower
        : (coreLower / 2) + (coreUpper / 2);

    /// <summary>
    /// Returns the text that says what is wrong with a feature that <see cref="ValidateAndFillMissing"/> refused, and how to correct it.
    /// </summary>
    public static string Explain(ReadOnlySpan<double> knots) =>
        knots.Contains(double.NaN) ? "Only some of its knots are NaN. For a missing value make all NaN, and for no limit use infinity."
        : !IsInOrder(knots) ? "Its knots are out of order: none may be less than the one before. Check the order of the columns, and do "
            + "not normalize them separately."
        : "It has an infinite ramp. On a side without a limit, the support and the core both have to be infinite.";

    private static bool IsInOrder(ReadOnlySpan<double> knots) => knots[0] <= knots[1] && knots[1] <= knots[2] && knots[2] <= knots[3];

    private static bool IsTrapezoid(ReadOnlySpan<double> knots) => IsInOrder(knots)
        && knots[1] < double.PositiveInfinity && knots[2] > double.NegativeInfinity
        && (double.IsFinite(knots[0]) || double.IsNegativeInfinity(knots[1]))
        && (double.IsFinite(knots[3]) || double.IsPositiveInfinity(knots[2]));
}
