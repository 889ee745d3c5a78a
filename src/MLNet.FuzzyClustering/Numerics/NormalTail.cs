using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics;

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
        Vector<double> exponent = (reference - point) * (reference + point) * 0.5, least = Vector.Create(LeastExponent);
        Density = Vector.ConditionalSelect(Vector.LessThan(exponent, least), default, Vector.Exp(Vector.MaxNative(exponent, least)));

        // Mills' ratio is 1 / (x + p / q). The polynomials are a minimax fit for all x from 0 up, with a relative error of 1.2e-15.
        var x = Vector.MinNative(Vector.Abs(point), Vector.Create(Furthest));
        var p = Step(Step(Step(x + Vector.Create(26.8012011592819), x, 360.685130191251), x, 3133.0768734775734), x, 19172.91232530239);
        p = Step(Step(Step(p, x, 85380.83441412334), x, 276812.5874330534), x, 633193.9057496532);
        p = Step(Step(p, x, 937660.973378568), x, 700984.6493151085);
        var q = Step(Step(Step(x + Vector.Create(26.80120115927985), x, 362.68513019236724), x, 3186.6792755878096), x, 19888.28260514281);
        q = Step(Step(Step(q, x, 91486.17987337116), x, 313036.3408072323), x, 786281.7477898077);
        q = Step(Step(Step(q, x, 1391002.7071651223), x, 1575303.2169128903), x, 878553.9710277747);

        var scale = Density / Vector.MultiplyAddEstimate(x, q, p);
        Mass = Vector.ConditionalSelect(Vector.LessThan(point, default), Vector.Create(WholeMass) - (scale * q), scale * q);
        Excess = scale * p;
    }

    public Vector<double> Density { get; }

    /// <summary>The integral of the density from the point upward.</summary>
    public Vector<double> Mass { get; }

    /// <summary>The integral of that mass from |point| up. From a negative point it is <see cref="WholeMass"/> * |point| more.</summary>
    public Vector<double> Excess { get; }

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> x, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, x, Vector.Create(coefficient));
}
