using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// A feature's weighted mean and standard deviation. A constant feature gets a deviation of 1, or of its absolute mean if that is larger.
/// </summary>
internal readonly record struct Spread(double Mean, double Deviation)
{
    /// <summary>
    /// Computes the mean and the population standard deviation of a feature's values in the first <paramref name="rows"/> rows. Missing
    /// values and rows of weight 0 are left out. <paramref name="weights"/> is the column of row weights, or null.
    /// </summary>
    public static Spread Of(Func<int, double> valueOf, Column? weights, int rows)
    {
        double largest = 0, largestWeight = weights is null ? 1 : 0, origin = double.NaN;
        for (int row = 0; row < rows; row++)
        {
            if (valueOf(row) is var value && !double.IsNaN(value) && weights?[row] != 0)
                (largest, largestWeight, origin) = (Math.Max(largest, Math.Abs(value)), Math.Max(largestWeight, weights?[row] ?? 0), value);
        }

        if (largest == 0)
            return new(0, 1);

        // The sums are taken in units of a power of two near the largest value, so that no square overflows or underflows.
        double unit = Math.ScaleB(1, Math.Max(Math.ILogB(largest), -1000)), perUnit = 1 / unit;
        (double Weight, double First, double Second) Moments(double around)
        {
            double total = 0, first = 0, second = 0;
            for (int row = 0; row < rows; row++)
            {
                double weight = weights is null ? 1 : weights[row] / largestWeight,
                    offset = (valueOf(row) * perUnit) - around;
                if (weight > 0 && !double.IsNaN(offset))
                    (total, first, second) = (total + weight, first + (weight * offset), second + (weight * offset * offset));
            }

            return (total, first, second);
        }

        var rough = Moments(origin * perUnit);
        double mean = (origin * perUnit) + (rough.First / rough.Weight);
        double deviation = Math.Sqrt(Moments(mean).Second / rough.Weight) * unit;
        return new(mean * unit, (mean * unit) + deviation > mean * unit ? deviation : Math.Max(1, Math.Abs(mean * unit)));
    }

    public double Standardize(double value) => (value - Mean) / Deviation;
}
