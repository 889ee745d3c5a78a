using MathNet.Numerics;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Evaluation.Drift;

/// <summary>
/// Compares the mean of a measure between the training rows and new ones. It is the likelihood ratio test of two proportions with Yates's
/// correction, scaled by the measure's dispersion (Wedderburn, 1974). Unlike a test of means, it stays valid for rare events.
/// </summary>
internal static class MeasureTest
{
    // With many rows any difference is significant, so one also has to reach this share of the measure's deviation and of its range.
    private const double LeastShareOfDeviation = 0.1, LeastShareOfRange = 0.01, LeastShareOfDepartures = 0.002;

    /// <summary>
    /// Returns by how many training deviations the new mean lies outside the expected ones. It is 0 if a side has no rows.
    /// </summary>
    public static double Effect(MeasureSummary training, MeasureSummary fresh) => training.Rows == 0 || fresh.Rows == 0
        ? 0
        : Math.Abs(fresh.Mean - Expected(training, fresh))
            / Math.Max(Math.Sqrt(training.Variance), LeastShareOfRange / LeastShareOfDeviation);

    /// <summary>Whether the means differ by enough to matter, and by more than chance would allow at the given level.</summary>
    public static bool Differs(MeasureSummary training, MeasureSummary fresh, double level) =>
        Effect(training, fresh) >= LeastShareOfDeviation && GetPValue(training, fresh) <= level;

    /// <summary>
    /// Whether a share of gross departures has risen by more than chance would allow. Fewer of those matter than of other differences: a
    /// rare amount in a new unit shows in no other way.
    /// </summary>
    public static bool HasMoreDepartures(MeasureSummary training, MeasureSummary fresh, double level) =>
        training.Rows > 0 && fresh.Mean - Expected(training, fresh) >= LeastShareOfDepartures && GetPValue(training, fresh) <= level;

    /// <summary>Returns the mean that is nearest to the new one among those that fresh rows may have.</summary>
    private static double Expected(MeasureSummary training, MeasureSummary fresh) =>
        Math.Clamp(fresh.Mean, training.Mean - training.Below, training.Mean + training.Above);

    private static double GetPValue(MeasureSummary training, MeasureSummary fresh)
    {
        double expected = Expected(training, fresh), difference = fresh.Mean - expected, rows = (double)training.Rows + fresh.Rows;
        double share = fresh.Rows / rows, pooled = expected + (share * difference);
        double variance = ((1 - share) * training.Variance) + (share * fresh.Variance) + (share * (1 - share) * difference * difference);
        double dispersion = Math.Max(
            Dispersion(pooled, variance), Math.Max(Dispersion(training.Mean, training.Variance), Dispersion(fresh.Mean, fresh.Variance)));

        difference -= Math.Sign(difference) * Math.Min(dispersion * ((0.5 / training.Rows) + (0.5 / fresh.Rows)), Math.Abs(difference));
        double statistic = 2 * ((training.Rows * Divergence(pooled - (share * difference), pooled))
            + (fresh.Rows * Divergence(pooled + ((1 - share) * difference), pooled)));
        return SpecialFunctions.Erfc(Math.Sqrt(Math.Max(statistic, 0) / dispersion / 2));
    }

    /// <summary>Returns a variance as a share of that of a proportion with the same mean. Near 0 or 1, rounding would decide it.</summary>
    private static double Dispersion(double mean, double variance) => variance / Math.Max(mean * (1 - mean), 1e-6);

    /// <summary>Returns the Kullback-Leibler divergence of one proportion from another.</summary>
    private static double Divergence(double p, double q) =>
        (p > 0 ? p * Math.Log(p / q) : 0) + (p < 1 ? (1 - p) * Math.Log((1 - p) / (1 - q)) : 0);
}
