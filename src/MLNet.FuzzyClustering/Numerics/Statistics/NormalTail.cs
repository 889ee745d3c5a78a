using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>
/// The standard normal density φ at a point in each lane, with its first and second integrals over the upper tail. All three are divided by
/// the density at a reference point, so that none underflows far out in the tail. Fuzzy EM uses them to integrate a Gaussian over a
/// trapezoid.
/// </summary>
/// <remarks>MathNet's error function is not used, because it takes one value at a time and underflows at 39 standard deviations.</remarks>
internal readonly struct NormalTail
{
    /// <summary>√(2π): the integral of the density over the whole line, divided by the density at 0.</summary>
    public const double WholeMass = 2.5066282746310002;

    // A density below e to this power counts as 0. It changes no sum, and its products could be denormal, which is slow.
    private const double LeastExponent = -80;

    // The polynomials' argument is capped at this value so that they stay finite. The density is 0 that far out in any case.
    private const double LargestArgument = 1e12;

    /// <param name="point">The point, in standard deviations from the mean. It and its square must be finite.</param>
    /// <param name="reference">
    /// The point by whose density the results are divided. It is either 0, or positive and at most <paramref name="point"/>.
    /// </param>
    [MethodImpl(AggressiveInlining)]
    public NormalTail(Vector<double> point, Vector<double> reference)
    {
        Density = Exp((reference - point) * (reference + point) * 0.5);

        // Mills' ratio is 1 / (x + p / q). The polynomials are a minimax fit for all x from 0 up, with a relative error of 1.2e-15.
        Vector<double> x = Vector.MinNative(Vector.Abs(point), Vector.Create(LargestArgument)), x2 = x * x, x4 = x2 * x2;
        var p = CombineParts(x4, Cubic(x, x2, 700984.6493151085, 937660.973378568, 633193.9057496532, 276812.5874330534),
            Cubic(x, x2, 85380.83441412334, 19172.91232530239, 3133.0768734775734, 360.685130191251), x + Vector.Create(26.8012011592819));
        var q = CombineParts(x4, Cubic(x, x2, 878553.9710277747, 1575303.2169128903, 1391002.7071651223, 786281.7477898077),
            Cubic(x, x2, 313036.3408072323, 91486.17987337116, 19888.28260514281, 3186.6792755878096),
            Line(x, 362.68513019236724, 26.80120115927985) + x2);

        var scale = Density / Vector.MultiplyAddEstimate(x, q, p);
        Mass = Vector.ConditionalSelect(Vector.LessThan(point, default), Vector.Create(WholeMass) - (scale * q), scale * q);
        IntegratedMass = scale * p;
    }

    /// <summary>The density ratio φ(point) / φ(reference).</summary>
    public Vector<double> Density { get; }

    /// <summary>The tail mass: the integral of <see cref="Density"/> from the point to infinity.</summary>
    public Vector<double> Mass { get; }

    /// <summary>
    /// The integral of <see cref="Mass"/> from |point| to infinity. For a negative point, add <see cref="WholeMass"/> * |point| to get the
    /// integral from the point itself.
    /// </summary>
    public Vector<double> IntegratedMass { get; }

    /// <summary>
    /// Returns e^x for x up to 0, accurate to about a unit in the last place. <c>Vector.Exp</c> is not inlined, and the call stalls the
    /// kernel.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Exp(Vector<double> x)
    {
        // x = n ln 2 + r. Adding 1.5 * 2^52 rounds to n, and leaves that in the low bits. The next three constants are 1 / ln 2, and
        // −ln 2 split into a high and a low part.
        var shift = Vector.Create(6755399441055744.0);
        var shifted = Vector.MultiplyAddEstimate(x, Vector.Create(1.4426950408889634), shift);
        var r = Vector.MultiplyAddEstimate(shifted - shift, Vector.Create(-0.6931471803691238), x);
        r = Vector.MultiplyAddEstimate(shifted - shift, Vector.Create(-1.9082149292705877e-10), r);

        Vector<double> r2 = r * r, power = CombineParts(r2 * r2, Cubic(r, r2, 1, 1, 0.5000000000000001, 0.16666666666666669),
            Cubic(r, r2, 0.041666666666623824, 0.008333333333330039, 0.0013888888917367081, 0.00019841269863171557),
            Cubic(r, r2, 2.4801521057868204e-05, 2.7557268276905696e-06, 2.7620201591031547e-07, 2.5100472505694996e-08));
        power = Vector.AsVectorDouble(Vector.AsVectorInt64(power) + (Vector.AsVectorInt64(shifted) << 52));
        return Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(LeastExponent)), default, power);
    }

    // Polynomials are evaluated by Estrin's scheme, with the lowest coefficient first. Its parts are independent of one another, whereas
    // each step of Horner's scheme waits for the one before.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double c0, double c1) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(c1), Vector.Create(c0));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Cubic(Vector<double> x, Vector<double> x2, double c0, double c1, double c2, double c3) =>
        Vector.MultiplyAddEstimate(x2, Line(x, c2, c3), Line(x, c0, c1));

    /// <summary>Returns low + middle * x⁴ + high * x⁸.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> CombineParts(Vector<double> x4, Vector<double> low, Vector<double> middle, Vector<double> high) =>
        Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(high, x4, middle), x4, low);
}
