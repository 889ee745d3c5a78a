using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>Takes spans between <see cref="float"/> and <see cref="double"/>, in the manner of <see cref="RowMath"/>.</summary>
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

    /// <summary>destination = factor * x, rounded.</summary>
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

    /// <summary>Rounds, and keeps within the finite floats. NaN stays NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void NarrowToFinite(ReadOnlySpan<double> x, Span<float> destination)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var results = MemoryMarshal.Cast<float, Vector<float>>(destination[..x.Length]);
        for (int v = 0; v < results.Length; v++)
        {
            // One step down from the bits of an infinity is the finite float of the same sign that lies furthest out.
            var rounded = Vector.Narrow(xs[2 * v], xs[(2 * v) + 1]);
            results[v] = (rounded.As<float, int>() + Vector.IsInfinity(rounded).As<float, int>()).As<int, float>();
        }

        for (int j = results.Length * Vector<float>.Count; j < x.Length; j++)
            destination[j] = Math.Clamp((float)x[j], float.MinValue, float.MaxValue);
    }

    /// <summary>ratios = least x / x, and 1 where x is the least, even if that is 0.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void RatiosOfLeast(ReadOnlySpan<double> x, Span<float> ratios)
    {
        double least = RowMath.Least(x);
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var results = MemoryMarshal.Cast<float, Vector<float>>(ratios);
        int whole = least > 0 ? results.Length : 0;
        for (int v = 0; v < whole; v++)
            results[v] = Vector.Narrow(Vector.Create(least) / xs[2 * v], Vector.Create(least) / xs[(2 * v) + 1]);
        for (int j = whole * Vector<float>.Count; j < ratios.Length; j++)
            ratios[j] = x[j] == least ? 1 : (float)(least / x[j]);
    }
}
