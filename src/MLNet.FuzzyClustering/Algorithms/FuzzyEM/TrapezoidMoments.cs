using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>A univariate Gaussian in each lane, in the user's units.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="InverseDeviation">1 / σ, finite and above 0.</param>
/// <param name="LogPeak">The logarithm of its density at the mean.</param>
internal readonly record struct GaussianLanes(Vector<double> Mean, Vector<double> InverseDeviation, Vector<double> LogPeak);

/// <summary>
/// The likelihood and the conditional mean and variance of a Gaussian value that is known only as a trapezoid μ, in each lane. They are
/// equations 18, 20 and 21 of Quost and Denœux (2010). "Deviations" here are standard deviations of the Gaussian.
/// </summary>
/// <remarks>
/// The textbook formulas in the normal distribution function Φ lose their digits to cancellation for a narrow trapezoid or ramp, and
/// underflow in the tails. So a narrow trapezoid or ramp uses a series, and everything else is computed relative to the density at the
/// point of the support that is nearest to the mean. With z the distance to that point in deviations, the error of each result is about
/// 1e-10 (1 + z²).
/// </remarks>
/// <param name="LogLikelihood">ln ∫ μ(x) N(x) dx, or the log density for a point.</param>
/// <param name="Mean">The expected precise value, in deviations from the Gaussian's mean.</param>
/// <param name="Variance">The conditional variance of the precise value, as a share of the Gaussian's variance.</param>
internal readonly record struct TrapezoidMoments(Vector<double> LogLikelihood, Vector<double> Mean, Vector<double> Variance)
{
    // A trapezoid or a ramp is narrow if its width in deviations, times its Steepness, is below its threshold here. At each threshold, the
    // error of the series is about equal to the rounding error of the closed form.
    private const double NarrowTrapezoid = 0.02, NarrowRamp = 0.003;

    // A trapezoid that is more than this many deviations from the mean counts as its nearest point, because its knots may no longer differ
    // once they are standardized.
    private const double FarDeviations = 1e6;

    // Standardized knots are clamped to this many deviations, which stands for infinity. Its square fits a double.
    private const double InfiniteDeviations = 1e150;

    /// <summary>
    /// Computes the moments in each lane, by a series where the trapezoid is narrow and in closed form elsewhere. If every lane holds a
    /// point, it returns the log densities without either.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static TrapezoidMoments Of(in TrapezoidLanes trapezoid, in GaussianLanes gaussian)
    {
        Vector<double> a = Standardize(trapezoid.A, gaussian), d = Standardize(trapezoid.D, gaussian);
        if (trapezoid.Width == default)
            return new(gaussian.LogPeak - (a * a * 0.5), a, default);

        var width = trapezoid.Width * gaussian.InverseDeviation;
        var isNarrow = Vector.LessThan(width * Steepness(a, d), Vector.Create(NarrowTrapezoid));
        if (Vector.AllWhereAllBitsSet(isNarrow))
            return BySeries(trapezoid, gaussian, a, width);

        var wide = InClosedForm(trapezoid, gaussian, a, d);
        if (isNarrow == default)
            return wide;

        var narrow = BySeries(trapezoid, gaussian, a, Vector.ConditionalSelect(isNarrow, width, default));
        return new(
            Vector.ConditionalSelect(isNarrow, narrow.LogLikelihood, wide.LogLikelihood),
            Vector.ConditionalSelect(isNarrow, narrow.Mean, wide.Mean), Vector.ConditionalSelect(isNarrow, narrow.Variance, wide.Variance));
    }

    /// <summary>
    /// Returns an upper bound on the log likelihood, wherever the Gaussian's mean lies. For a point it is the log density at the peak.
    /// Otherwise the likelihood is at most 1, and at most the trapezoid's area times the density at the peak.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> LogLikelihoodBound(in TrapezoidLanes trapezoid, in GaussianLanes gaussian) => Vector.ConditionalSelect(
        Vector.Equals(trapezoid.Width, default), gaussian.LogPeak, Vector.MinNative(trapezoid.LogArea + gaussian.LogPeak, default));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Standardize(Vector<double> knot, in GaussianLanes gaussian) =>
        Vector.ClampNative(
            (knot - gaussian.Mean) * gaussian.InverseDeviation, Vector.Create(-InfiniteDeviations), Vector.Create(InfiniteDeviations));

    /// <summary>
    /// Returns the greatest rate |z| at which the log density falls between two standardized points, or 1 if that is more.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Steepness(Vector<double> lower, Vector<double> upper) =>
        Vector.MaxNative(Vector.MaxNative(-lower, upper), Vector<double>.One);

    /// <summary>
    /// Computes the moments of a narrow trapezoid. At an offset t from the centroid z, the density is φ(z) Σ Heₙ(z) (−t)ⁿ / n!, with the
    /// Hermite polynomials He. The terms up to n = 4 are enough.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static TrapezoidMoments BySeries(in TrapezoidLanes trapezoid, in GaussianLanes gaussian, Vector<double> a, Vector<double> width)
    {
        // Each Heₙ(z) is multiplied by widthⁿ, which keeps it small for any z.
        Vector<double> z = a + (trapezoid.Centroid * width), square = width * width, first = z * width;
        var second = (first * first) - square;
        var third = (first * second) - (square * first * 2);
        var fourth = (first * third) - (square * second * 3);

        var correction =
            (second * trapezoid.SecondMoment * 0.5) - (third * trapezoid.ThirdMoment * (1.0 / 6))
            + (fourth * trapezoid.FourthMoment * (1.0 / 24));
        var inverse = Vector<double>.One / (Vector<double>.One + correction);
        var shift = ((second * trapezoid.ThirdMoment * 0.5) - (first * trapezoid.SecondMoment)
            - (third * trapezoid.FourthMoment * (1.0 / 6))) * inverse;
        var meanSquare = (trapezoid.SecondMoment - (first * trapezoid.ThirdMoment) + (second * trapezoid.FourthMoment * 0.5)) * inverse;
        return new(
            trapezoid.LogArea + gaussian.LogPeak - (z * z * 0.5) + correction - (correction * correction * 0.5), z + (shift * width),
            (meanSquare - (shift * shift)) * square);
    }

    /// <summary>
    /// Computes the moments of a trapezoid that is not narrow. By integration by parts, ∫ μ φ, ∫ z μ φ and ∫ (z² − 1) μ φ are the means of
    /// the upper tail mass, of φ and of z φ over the rising ramp, minus the same means over the falling ramp.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static TrapezoidMoments InClosedForm(in TrapezoidLanes trapezoid, in GaussianLanes gaussian, Vector<double> a, Vector<double> d)
    {
        // The trapezoid is mirrored if needed so that its support lies mostly above the mean. The upper tail masses are small there, so
        // their differences keep their precision.
        var isBelow = Vector.LessThan(a + d, default);
        (a, d) = (Vector.ConditionalSelect(isBelow, -d, a), Vector.ConditionalSelect(isBelow, -a, d));
        var nearest = Vector.MaxNative(a, default);
        RampMeans rising, falling;
        if (trapezoid.HasRamps)
        {
            Vector<double> b = Standardize(trapezoid.B, gaussian), c = Standardize(trapezoid.C, gaussian);
            rising = RampMeans.Over(a, Vector.ConditionalSelect(isBelow, -c, b), nearest);
            falling = RampMeans.Over(Vector.ConditionalSelect(isBelow, -b, c), d, nearest);
        }
        else
        {
            (rising, falling) = (RampMeans.At(a, nearest), RampMeans.At(d, nearest));
        }

        // In lanes with a narrow trapezoid the mass may have canceled to 0 or less. Their results are not used, but such a mass must not
        // slow down the logarithm.
        var mass = rising.Mass - falling.Mass;
        var isPoint = Vector.GreaterThan(nearest, Vector.Create(FarDeviations)) | Vector.LessThanOrEqual(mass, default);
        mass = Vector.ConditionalSelect(isPoint, Vector<double>.One, mass);
        var inverse = Vector<double>.One / mass;
        var mean = Vector.ConditionalSelect(isPoint, nearest, (rising.Density - falling.Density) * inverse);
        var variance = Vector<double>.One + ((rising.Moment - falling.Moment) * inverse) - (mean * mean);
        return new(
            Vector.Log(mass * (1 / NormalTail.WholeMass)) - (nearest * nearest * 0.5), Vector.ConditionalSelect(isBelow, -mean, mean),
            Vector.ConditionalSelect(isPoint, default, Vector.ClampNative(variance, default, Vector<double>.One)));
    }

    /// <summary>The means of the upper tail mass, of φ and of z φ over a ramp, each divided by the density at a reference point.</summary>
    private readonly record struct RampMeans(Vector<double> Mass, Vector<double> Density, Vector<double> Moment)
    {
        /// <summary>Returns the values for a ramp of width 0, which is the end of an interval.</summary>
        [MethodImpl(VectorKernel.HotLoop)]
        public static RampMeans At(Vector<double> point, Vector<double> reference)
        {
            var tail = new NormalTail(point, reference);
            return new(tail.Mass, tail.Density, point * tail.Density);
        }

        /// <summary>Returns the means over a ramp between two standardized knots.</summary>
        [MethodImpl(VectorKernel.HotLoop)]
        public static RampMeans Over(Vector<double> from, Vector<double> to, Vector<double> reference)
        {
            NormalTail low = new(from, reference), high = new(to, reference);
            var width = to - from;
            var isNarrow = Vector.LessThan(width * Steepness(from, to), Vector.Create(NarrowRamp));
            var inverse = Vector<double>.One / Vector.ConditionalSelect(isNarrow, Vector<double>.One, width);
            var belowZero = (Vector.MinNative(to, default) - Vector.MinNative(from, default)) * NormalTail.WholeMass;
            RampMeans exact = new(
                (belowZero + low.IntegratedMass - high.IntegratedMass) * inverse, (low.Mass - high.Mass) * inverse,
                (low.Density - high.Density) * inverse);
            if (isNarrow == default)
                return exact;

            // Over a narrow ramp, the mean of f is the mean of its values at the ends, plus width * (f′(from) − f′(to)) / 12 (the
            // Euler-Maclaurin formula).
            Vector<double> step = width * (1.0 / 12), lowMoment = from * low.Density, highMoment = to * high.Density;
            var mass = ((low.Mass + high.Mass) * 0.5) + (step * (high.Density - low.Density));
            var density = ((low.Density + high.Density) * 0.5) + (step * (highMoment - lowMoment));
            var moment = ((lowMoment + highMoment) * 0.5) + (step * (low.Density - (from * lowMoment) - high.Density + (to * highMoment)));
            return new(
                Vector.ConditionalSelect(isNarrow, mass, exact.Mass), Vector.ConditionalSelect(isNarrow, density, exact.Density),
                Vector.ConditionalSelect(isNarrow, moment, exact.Moment));
        }
    }
}
