using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// A trapezoid in each lane, with the properties that <see cref="TrapezoidMoments"/> needs and that do not depend on the Gaussian. A
/// trapezoid rises from A to B, is 1 up to C, and falls to D. The two sloping parts are its ramps.
/// </summary>
internal readonly struct TrapezoidLanes
{
    /// <summary>
    /// Takes valid knots: they are in order, a side that is infinite has no ramp, and no trapezoid lies wholly at infinity.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public TrapezoidLanes(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        (A, B, C, D, Width) = (a, b, c, d, d - a);
        HasRamps = a != b || c != d;
        if (Width == default)
            return;

        // The support is mapped to [0, 1]. A point or an unbounded trapezoid gets the shape of an interval, whose moments are never used.
        var one = Vector<double>.One;
        var hasFiniteWidth =
            Vector.GreaterThan(Width, default) & Vector.LessThan(Width, Vector.Create(double.PositiveInfinity));
        var coreLower = Vector.ConditionalSelect(hasFiniteWidth, (b - a) / Width, default);
        var coreUpper = Vector.ConditionalSelect(hasFiniteWidth, (c - a) / Width, one);
        var twiceArea = one + coreUpper - coreLower;
        LogArea = Vector.ConditionalSelect(
            hasFiniteWidth, Vector.Log(Vector.ConditionalSelect(hasFiniteWidth, Width, one) * (twiceArea * 0.5)), Width);

        // The integral of tⁿ times the trapezoid is the divided difference of tⁿ⁺² over the falling ramp minus that over the rising ramp,
        // divided by (n + 1)(n + 2).
        var inverse = one / twiceArea;
        Centroid = (one + coreUpper + (coreUpper * coreUpper) - (coreLower * coreLower)) * inverse * (1.0 / 3);
        var (upper3, upper4, upper5) = DividedPowers(coreUpper - Centroid, one - Centroid);
        var (lower3, lower4, lower5) = DividedPowers(-Centroid, coreLower - Centroid);
        SecondMoment = (upper3 - lower3) * inverse * (1.0 / 6);
        ThirdMoment = (upper4 - lower4) * inverse * (1.0 / 10);
        FourthMoment = (upper5 - lower5) * inverse * (1.0 / 15);
    }

    public Vector<double> A { get; }

    public Vector<double> B { get; }

    public Vector<double> C { get; }

    public Vector<double> D { get; }

    /// <summary>The width of the support, D − A.</summary>
    public Vector<double> Width { get; }

    /// <summary>Whether the trapezoid in any lane has a ramp, and so is not just an interval or a point.</summary>
    public bool HasRamps { get; }

    /// <summary>
    /// The logarithm of the area under the trapezoid. It is 0 for a point, whose likelihood is a density, and infinite for an unbounded
    /// trapezoid.
    /// </summary>
    public Vector<double> LogArea { get; }

    /// <summary>The distance of the trapezoid's centroid from A, as a share of its width.</summary>
    public Vector<double> Centroid { get; }

    /// <summary>The second central moment of the trapezoid, scaled to a width of 1 and an area of 1.</summary>
    public Vector<double> SecondMoment { get; }

    /// <summary>The third central moment of the trapezoid, scaled to a width of 1 and an area of 1.</summary>
    public Vector<double> ThirdMoment { get; }

    /// <summary>The fourth central moment of the trapezoid, scaled to a width of 1 and an area of 1.</summary>
    public Vector<double> FourthMoment { get; }

    /// <summary>Repeats the trapezoid of the first four knots in every lane.</summary>
    public static TrapezoidLanes Repeat(ReadOnlySpan<double> knots) =>
        new(Vector.Create(knots[0]), Vector.Create(knots[1]), Vector.Create(knots[2]), Vector.Create(knots[3]));

    /// <summary>Returns the divided differences (yⁿ⁺¹ − xⁿ⁺¹) / (y − x) for n = 3, 4 and 5, computed without a division.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (Vector<double>, Vector<double>, Vector<double>) DividedPowers(Vector<double> x, Vector<double> y)
    {
        Vector<double> square = y * y, third = (x + y) * ((x * x) + square), fourth = (third * x) + (square * square);
        return (third, fourth, (fourth * x) + (square * square * y));
    }
}
