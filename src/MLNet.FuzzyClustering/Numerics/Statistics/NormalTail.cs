using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>
/// The standard normal density φ at a point in each lane, and its first two integrals from there upward. All three are divided by the
/// density at a reference point, so that none underflows far out in the tail.
/// </summary>
/// <remarks>MathNet's error function takes one value at a time, and underflows at 39 deviations.</remarks>
internal readonly struct NormalTail
{
    /// <summary>√(2π), the whole mass over the density at 0.</summary>
    public const double WholeMass = 2.5066282746310002;

    // A density below e to this power counts as 0. It changes no sum, and its products could be denormal, which is slow.
    private const double LeastExponent = -80;

    // Keeps the polynomials finite. The density is 0 there in any case.
    private const double Furthest = 1e12;

    /// <param name="point">Finite, and so is its square.</param>
    /// <param name="reference">0, or else above 0 and at most the point.</param>
    [MethodImpl(AggressiveInlining)]
    public NormalTail(Vector<double> point, Vector<double> reference)
    {
        Density = Exp((reference - point) * (reference + point) * 0.5);

        // Mills' ratio is 1 / (x + p / q). The polynomials are a minimax fit for all x from 0 up, with a relative error of 1.2e-15.
        Vector<double> x = Vector.MinNative(Vector.Abs(point), Vector.Create(Furthest)), x2 = x * x, x4 = x2 * x2;
        var p = Join(x4, Cubic(x, x2, 700984.6493151085, 937660.973378568, 633193.9057496532, 276812.5874330534),
            Cubic(x, x2, 85380.83441412334, 19172.91232530239, 3133.0768734775734, 360.685130191251), x + Vector.Create(26.8012011592819));
        var q = Join(x4, Cubic(x, x2, 878553.9710277747, 1575303.2169128903, 1391002.7071651223, 786281.7477898077),
            Cubic(x, x2, 313036.3408072323, 91486.17987337116, 19888.28260514281, 3186.6792755878096),
            Line(x, 362.68513019236724, 26.80120115927985) + x2);

        var scale = Density / Vector.MultiplyAddEstimate(x, q, p);
        Mass = Vector.ConditionalSelect(Vector.LessThan(point, default), Vector.Create(WholeMass) - (scale * q), scale * q);
        Excess = scale * p;
    }

    public Vector<double> Density { get; }

    /// <summary>The integral of the density from the point upward.</summary>
    public Vector<double> Mass { get; }

    /// <summary>The integral of that mass from |point| up. From a negative point it is <see cref="WholeMass"/> * |point| more.</summary>
    public Vector<double> Excess { get; }

    /// <summary>e^x for x up to 0, to about a unit in the last place. <c>Vector.Exp</c> is a call, which stalls the kernel.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Exp(Vector<double> x)
    {
        // x = n ln 2 + r. Adding 1.5 * 2^52 rounds to n, and leaves that in the low bits.
        var shift = Vector.Create(6755399441055744.0);
        var shifted = Vector.MultiplyAddEstimate(x, Vector.Create(1.4426950408889634), shift);
        var r = Vector.MultiplyAddEstimate(shifted - shift, Vector.Create(-0.6931471803691238), x);
        r = Vector.MultiplyAddEstimate(shifted - shift, Vector.Create(-1.9082149292705877e-10), r);

        Vector<double> r2 = r * r, power = Join(r2 * r2, Cubic(r, r2, 1, 1, 0.5000000000000001, 0.16666666666666669),
            Cubic(r, r2, 0.041666666666623824, 0.008333333333330039, 0.0013888888917367081, 0.00019841269863171557),
            Cubic(r, r2, 2.4801521057868204e-05, 2.7557268276905696e-06, 2.7620201591031547e-07, 2.5100472505694996e-08));
        power = Vector.AsVectorDouble(Vector.AsVectorInt64(power) + (Vector.AsVectorInt64(shifted) << 52));
        return Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(LeastExponent)), default, power);
    }

    // Polynomials go by Estrin's scheme, lowest coefficient first. Its parts do not wait for one another, as Horner's steps do.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double c0, double c1) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(c1), Vector.Create(c0));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Cubic(Vector<double> x, Vector<double> x2, double c0, double c1, double c2, double c3) =>
        Vector.MultiplyAddEstimate(x2, Line(x, c2, c3), Line(x, c0, c1));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Join(Vector<double> x4, Vector<double> low, Vector<double> middle, Vector<double> high) =>
        Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(high, x4, middle), x4, low);
}
