using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>A Gaussian in each lane.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="InverseDeviation">1 / σ, finite and above 0.</param>
/// <param name="LogPeak">The logarithm of its density at the mean.</param>
internal readonly record struct GaussianLanes(Vector<double> Mean, Vector<double> InverseDeviation, Vector<double> LogPeak);

/// <summary>
/// What a Gaussian says of a value that is known only as a trapezoid μ: equations 18, 20 and 21 of Quost and Denœux (2010), in each lane.
/// </summary>
/// <remarks>
/// The textbook forms in Φ cancel for a narrow trapezoid or ramp, and underflow in the tails. So a narrow trapezoid or ramp takes a
/// series, and all else is relative to the density at the nearest point of the support. With z the distance to that point in deviations,
/// each result is right to about 1e-10 (1 + z²).
/// </remarks>
/// <param name="LogLikelihood">ln ∫ μ(x) N(x) dx, or the log density for a point.</param>
/// <param name="Mean">The expected precise value, in deviations from the Gaussian's mean.</param>
/// <param name="Variance">Its variance about that, over the Gaussian's.</param>
internal readonly record struct TrapezoidMoments(Vector<double> LogLikelihood, Vector<double> Mean, Vector<double> Variance)
{
    // A width is narrow if it is below these, in deviations, times the rate at which the log density falls there, or 1 if that is more.
    // At each the error of the series meets the rounding of the closed form.
    private const double NarrowTrapezoid = 0.02, NarrowRamp = 0.003;

    // Further out than this, a trapezoid counts as its nearest point. Its knots may no longer differ once they are standardized.
    private const double Far = 1e6;

    // Stands for infinity, in deviations. Its square fits a double.
    private const double Endless = 1e150;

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
    /// The log likelihood is never above this, wherever the Gaussian lies: it is that of a certain event, or of the whole area at the peak.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Ceiling(in TrapezoidLanes trapezoid, in GaussianLanes gaussian) => Vector.ConditionalSelect(
        Vector.Equals(trapezoid.Width, default), gaussian.LogPeak, Vector.MinNative(trapezoid.LogArea + gaussian.LogPeak, default));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Standardize(Vector<double> knot, in GaussianLanes gaussian) =>
        Vector.ClampNative((knot - gaussian.Mean) * gaussian.InverseDeviation, Vector.Create(-Endless), Vector.Create(Endless));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Steepness(Vector<double> lower, Vector<double> upper) =>
        Vector.MaxNative(Vector.MaxNative(-lower, upper), Vector<double>.One);

    /// <summary>About the centroid z, the density is φ(z) Σ Heₙ(z) (−t)ⁿ / n!, with the Hermite polynomials He. Four terms do.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static TrapezoidMoments BySeries(in TrapezoidLanes trapezoid, in GaussianLanes gaussian, Vector<double> a, Vector<double> width)
    {
        // Each Heₙ(z) is taken times widthⁿ, which keeps it small for any z.
        Vector<double> z = a + (trapezoid.Centroid * width), square = width * width, first = z * width;
        var second = (first * first) - square;
        var third = (first * second) - (square * first * 2);
        var fourth = (first * third) - (square * second * 3);

        var gain = (second * trapezoid.Second * 0.5) - (third * trapezoid.Third * (1.0 / 6)) + (fourth * trapezoid.Fourth * (1.0 / 24));
        var inverse = Vector<double>.One / (Vector<double>.One + gain);
        var shift = ((second * trapezoid.Third * 0.5) - (first * trapezoid.Second) - (third * trapezoid.Fourth * (1.0 / 6))) * inverse;
        var spread = (trapezoid.Second - (first * trapezoid.Third) + (second * trapezoid.Fourth * 0.5)) * inverse;
        return new(
            trapezoid.LogArea + gaussian.LogPeak - (z * z * 0.5) + gain - (gain * gain * 0.5), z + (shift * width),
            (spread - (shift * shift)) * square);
    }

    /// <summary>
    /// By parts, ∫ μ φ, ∫ z μ φ and ∫ (z² − 1) μ φ are the means of the upper mass, of φ and of z φ over the rising ramp, less those
    /// over the falling one.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static TrapezoidMoments InClosedForm(in TrapezoidLanes trapezoid, in GaussianLanes gaussian, Vector<double> a, Vector<double> d)
    {
        // Mirrored so that the support lies mostly above the mean, where upper masses are small and their differences keep their digits.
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

        // Narrow lanes may have cancelled to nothing. They are not used, but must not slow the logarithm.
        var mass = rising.Mass - falling.Mass;
        var isPoint = Vector.GreaterThan(nearest, Vector.Create(Far)) | Vector.LessThanOrEqual(mass, default);
        mass = Vector.ConditionalSelect(isPoint, Vector<double>.One, mass);
        var inverse = Vector<double>.One / mass;
        var mean = Vector.ConditionalSelect(isPoint, nearest, (rising.Density - falling.Density) * inverse);
        var variance = Vector<double>.One + ((rising.Moment - falling.Moment) * inverse) - (mean * mean);
        return new(
            Vector.Log(mass * (1 / NormalTail.WholeMass)) - (nearest * nearest * 0.5), Vector.ConditionalSelect(isBelow, -mean, mean),
            Vector.ConditionalSelect(isPoint, default, Vector.ClampNative(variance, default, Vector<double>.One)));
    }

    /// <summary>The means of the upper mass, of φ and of z φ over a ramp, as shares of the density at a reference point.</summary>
    private readonly record struct RampMeans(Vector<double> Mass, Vector<double> Density, Vector<double> Moment)
    {
        [MethodImpl(VectorKernel.HotLoop)]
        public static RampMeans At(Vector<double> point, Vector<double> reference)
        {
            var tail = new NormalTail(point, reference);
            return new(tail.Mass, tail.Density, point * tail.Density);
        }

        [MethodImpl(VectorKernel.HotLoop)]
        public static RampMeans Over(Vector<double> from, Vector<double> to, Vector<double> reference)
        {
            NormalTail low = new(from, reference), high = new(to, reference);
            var width = to - from;
            var isNarrow = Vector.LessThan(width * Steepness(from, to), Vector.Create(NarrowRamp));
            var inverse = Vector<double>.One / Vector.ConditionalSelect(isNarrow, Vector<double>.One, width);
            var belowZero = (Vector.MinNative(to, default) - Vector.MinNative(from, default)) * NormalTail.WholeMass;
            RampMeans exact = new(
                (belowZero + low.Excess - high.Excess) * inverse, (low.Mass - high.Mass) * inverse, (low.Density - high.Density) * inverse);
            if (isNarrow == default)
                return exact;

            // The mean of f is that of its ends, plus width * (f′(from) − f′(to)) / 12 (Euler and Maclaurin).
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
