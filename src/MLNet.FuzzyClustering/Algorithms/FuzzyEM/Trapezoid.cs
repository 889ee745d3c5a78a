using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering;

/// <summary>
/// An imprecise value, as a trapezoidal fuzzy number with four knots. The value lies within the support, and is fully possible within the
/// core. From the core to the ends of the support, its possibility falls linearly. No knot may be less than the one before it.
/// </summary>
/// <param name="SupportLower">The least possible value. If it is −∞, so must be <paramref name="CoreLower"/>.</param>
/// <param name="CoreLower">The least fully possible value.</param>
/// <param name="CoreUpper">The greatest fully possible value.</param>
/// <param name="SupportUpper">The greatest possible value. If it is +∞, so must be <paramref name="CoreUpper"/>.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Trapezoid(double SupportLower, double CoreLower, double CoreUpper, double SupportUpper)
{
    /// <summary>A value of which nothing is known. All its knots are NaN.</summary>
    public static Trapezoid Missing => Precise(double.NaN);

    /// <summary>A value that is known exactly.</summary>
    public static Trapezoid Precise(double value) => new(value, value, value, value);

    /// <summary>A value that lies between two limits, as a rounded one does.</summary>
    public static Trapezoid Interval(double lower, double upper) => new(lower, lower, upper, upper);

    /// <summary>A value that is most possible at a peak, and less so toward two limits.</summary>
    public static Trapezoid Triangle(double lower, double peak, double upper) => new(lower, peak, peak, upper);

    /// <summary>A value with only an upper limit, such as one below the limit of detection.</summary>
    public static Trapezoid AtMost(double limit) => Interval(double.NegativeInfinity, limit);

    /// <summary>A value with only a lower limit, such as one beyond the end of a scale.</summary>
    public static Trapezoid AtLeast(double limit) => Interval(limit, double.PositiveInfinity);
}
