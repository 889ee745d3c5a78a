using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>
/// The mean, the standard deviation and the skewness of values that are clipped at <see cref="Limit"/> of those same deviations from that
/// same mean. Data without outliers gets its plain moments. Wild values in up to 1 row of 17 change them little, however far they lie.
/// </summary>
internal readonly record struct RobustScale(double Mean, double Deviation, double Skewness)
{
    public const double Limit = 4;

    /// <summary>The difference between the features of a flag's two values.</summary>
    public static readonly double FlagStep = Math.Sqrt(2);

    private const int MostIterations = 100;
    private const double Tolerance = 1e-9;

    /// <summary>Finds the moments by clipping and measuring in turn, starting from the median.</summary>
    public static RobustScale Of(WeightedValues distribution)
    {
        (double Value, double Share)[] values = [.. distribution.Distinct()];
        double median = distribution.Quantile(0.5);
        if (values.Length == 1)
            return new(median, 1, 0);

        // If most rows share one value, the others would all be outliers. A typical departure from that value then counts as a flag does.
        var departures = values.Where(entry => entry.Value != median).Select(entry => (Math.Abs(entry.Value - median), entry.Share));
        double departure = new WeightedValues(departures).Quantile(0.5);
        double leastDeviation = values.Any(entry => entry.Share > 0.5) ? departure / FlagStep : 0;

        var scale = new RobustScale(median, departure, 0);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var (previous, next) = (scale, scale.MeasureClipped(values));
            scale = next with { Deviation = Math.Max(next.Deviation, leastDeviation) };
            if (Math.Abs(scale.Deviation - previous.Deviation) + Math.Abs(scale.Mean - previous.Mean) <= Tolerance * scale.Deviation)
                break;
        }

        return scale;
    }

    /// <summary>
    /// Returns the moments of the values after this scale has clipped them. The sums are of standard scores, which stay small.
    /// </summary>
    private RobustScale MeasureClipped((double Value, double Share)[] values)
    {
        double first = 0, second = 0, third = 0;
        foreach (var (value, share) in values)
        {
            double score = Math.Clamp((value - Mean) / Deviation, -Limit, Limit);
            (first, second, third) = (first + (share * score), second + (share * score * score), third + (share * score * score * score));
        }

        double variance = second - (first * first);
        return new(
            Mean + (first * Deviation), Math.Sqrt(variance) * Deviation,
            (third - (3 * first * variance) - (first * first * first)) / Math.Pow(variance, 1.5));
    }
}
