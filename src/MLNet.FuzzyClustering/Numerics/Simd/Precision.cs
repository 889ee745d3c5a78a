using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Converts spans between <see cref="float"/> and <see cref="double"/>. It has its own vector loops for the same reason as
/// <see cref="RowMath"/>.
/// </summary>
internal static class Precision
{
    [MethodImpl(VectorKernel.HotLoop)]
    public static void Widen(ReadOnlySpan<float> x, Span<double> destination)
    {
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x);
        var results = MemoryMarshal.Cast<double, Vector<double>>(destination);
        for (int v = 0; v < xs.Length; v++)
            (results[2 * v], results[(2 * v) + 1]) = (Vector.WidenLower(xs[v]), Vector.WidenUpper(xs[v]));
        for (int j = xs.Length * Vector<float>.Count; j < x.Length; j++)
            destination[j] = x[j];
    }

    /// <summary>Computes destination = factor * x in double, and rounds it to float.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void Narrow(ReadOnlySpan<double> x, double factor, Span<float> destination)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var results = MemoryMarshal.Cast<float, Vector<float>>(destination[..x.Length]);
        for (int v = 0; v < results.Length; v++)
            results[v] = Vector.Narrow(factor * xs[2 * v], factor * xs[(2 * v) + 1]);
        for (int j = results.Length * Vector<float>.Count; j < x.Length; j++)
            destination[j] = (float)(factor * x[j]);
    }

    /// <summary>Rounds to float, and clamps values that are too large to the finite float of the same sign. NaN stays NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void NarrowToFinite(ReadOnlySpan<double> x, Span<float> destination)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var results = MemoryMarshal.Cast<float, Vector<float>>(destination[..x.Length]);
        for (int v = 0; v < results.Length; v++)
        {
            // Subtracting 1 from the bits of an infinity gives the largest finite float of the same sign. The mask is −1 in those lanes.
            var rounded = Vector.Narrow(xs[2 * v], xs[(2 * v) + 1]);
            results[v] = (rounded.As<float, int>() + Vector.IsInfinity(rounded).As<float, int>()).As<int, float>();
        }

        for (int j = results.Length * Vector<float>.Count; j < x.Length; j++)
            destination[j] = Math.Clamp((float)x[j], float.MinValue, float.MaxValue);
    }

    /// <summary>Computes ratios[j] = min(x) / x[j]. The ratio is 1 where x[j] is the minimum, even if the minimum is 0.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void RatiosOfLeast(ReadOnlySpan<double> x, Span<float> ratios)
    {
        double least = RowMath.Least(x);
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var results = MemoryMarshal.Cast<float, Vector<float>>(ratios);
        int vectorCount = least > 0 ? results.Length : 0;
        for (int v = 0; v < vectorCount; v++)
            results[v] = Vector.Narrow(Vector.Create(least) / xs[2 * v], Vector.Create(least) / xs[(2 * v) + 1]);
        for (int j = vectorCount * Vector<float>.Count; j < ratios.Length; j++)
            ratios[j] = x[j] == least ? 1 : (float)(least / x[j]);
    }
}
