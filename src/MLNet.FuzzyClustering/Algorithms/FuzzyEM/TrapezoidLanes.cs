using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// A trapezoid in each lane, with what can be said of it whatever the Gaussian. It rises from A to B, is 1 up to C, and falls to D.
/// </summary>
internal readonly struct TrapezoidLanes
{
    /// <summary>The knots are in order. A side that is infinite has no ramp, and no trapezoid lies wholly at infinity.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public TrapezoidLanes(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        (A, B, C, D, Width) = (a, b, c, d, d - a);
        HasRamps = a != b || c != d;
        if (Width == default)
            return;

        // The shape is moved to [0, 1]. A point, or a trapezoid without bounds, is given that of an interval, which is never used.
        var one = Vector<double>.One;
        var isShape = Vector.GreaterThan(Width, default) & Vector.LessThan(Width, Vector.Create(double.PositiveInfinity));
        var rise = Vector.ConditionalSelect(isShape, (b - a) / Width, default);
        var fall = Vector.ConditionalSelect(isShape, (c - a) / Width, one);
        var twiceArea = one + fall - rise;
        LogArea = Vector.ConditionalSelect(isShape, Vector.Log(Vector.ConditionalSelect(isShape, Width, one) * (twiceArea * 0.5)), Width);

        // The integral of tⁿ is the second divided difference of tⁿ⁺² over (n + 1)(n + 2).
        var inverse = one / twiceArea;
        Centroid = (one + fall + (fall * fall) - (rise * rise)) * inverse * (1.0 / 3);
        var (upper3, upper4, upper5) = DividedPowers(fall - Centroid, one - Centroid);
        var (lower3, lower4, lower5) = DividedPowers(-Centroid, rise - Centroid);
        Second = (upper3 - lower3) * inverse * (1.0 / 6);
        Third = (upper4 - lower4) * inverse * (1.0 / 10);
        Fourth = (upper5 - lower5) * inverse * (1.0 / 15);
    }

    public Vector<double> A { get; }

    public Vector<double> B { get; }

    public Vector<double> C { get; }

    public Vector<double> D { get; }

    public Vector<double> Width { get; }

    /// <summary>Whether any lane is more than an interval.</summary>
    public bool HasRamps { get; }

    /// <summary>It is 0 for a point, whose likelihood is a density, and infinite without bounds.</summary>
    public Vector<double> LogArea { get; }

    /// <summary>The mean of the shape, in widths from A.</summary>
    public Vector<double> Centroid { get; }

    /// <summary>The shape's second moment about its centroid, for a width of 1.</summary>
    public Vector<double> Second { get; }

    public Vector<double> Third { get; }

    public Vector<double> Fourth { get; }

    /// <summary>The same trapezoid in every lane, from its four knots.</summary>
    public static TrapezoidLanes Repeat(ReadOnlySpan<double> knots) =>
        new(Vector.Create(knots[0]), Vector.Create(knots[1]), Vector.Create(knots[2]), Vector.Create(knots[3]));

    /// <summary>(yⁿ⁺¹ − xⁿ⁺¹) / (y − x) for n of 3, 4 and 5, with no division.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (Vector<double>, Vector<double>, Vector<double>) DividedPowers(Vector<double> x, Vector<double> y)
    {
        Vector<double> square = y * y, third = (x + y) * ((x * x) + square), fourth = (third * x) + (square * square);
        return (third, fourth, (fourth * x) + (square * square * y));
    }
}
