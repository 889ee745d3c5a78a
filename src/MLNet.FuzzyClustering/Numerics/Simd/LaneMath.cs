using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Logarithms and powers that stay in registers, inside a kernel's loop. <c>TensorPrimitives</c> works span by span, and
/// spends much of its time on special cases that a kernel never meets. The polynomials are minimax fits.
/// </summary>
internal static class LaneMath
{
    /// <summary>Below this, <see cref="Exp2"/> gives 0 rather than a denormal.</summary>
    private const float SmallestExponent = -125;

    /// <summary>
    /// Returns log2(x) for a positive normal x. The relative error is at most 4e-7, even close to x = 1, and log2(1) is exactly 0.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2<T>(T x) where T : struct, ILanes<T>
    {
        T f = T.SplitExponent(x, out T exponent) - T.Create(1);
        T p = T.MultiplyAdd(T.Create(-0.145811617f), f, T.Create(0.234042332f));
        p = T.MultiplyAdd(p, f, T.Create(-0.24887687f));
        p = T.MultiplyAdd(p, f, T.Create(0.287098706f));
        p = T.MultiplyAdd(p, f, T.Create(-0.360239625f));
        p = T.MultiplyAdd(p, f, T.Create(0.480923235f));
        p = T.MultiplyAdd(p, f, T.Create(-0.721352816f));
        p = T.MultiplyAdd(p, f, T.Create(1.4426949f));
        return T.MultiplyAdd(p, f, exponent);
    }

    /// <summary>
    /// Returns 2^x for x up to 127, to a relative error of 3e-7. The result is exactly 1 for x = 0, and 0 for x below -125.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2<T>(T x) where T : struct, ILanes<T>
    {
        T shifted = x + T.Create(FloatBits.RoundingShift);
        T f = x - (shifted - T.Create(FloatBits.RoundingShift));
        T p = T.MultiplyAdd(T.Create(0.00132647273f), f, T.Create(0.00967151299f));
        p = T.MultiplyAdd(p, f, T.Create(0.0555073358f));
        p = T.MultiplyAdd(p, f, T.Create(0.240222424f));
        p = T.MultiplyAdd(p, f, T.Create(0.693147004f));
        p = T.MultiplyAdd(p, f, T.Create(1));
        return T.IfLess(x, T.Create(SmallestExponent), default, T.AddToExponent(p, shifted));
    }
}
