using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Vectorized arithmetic on spans of equal length, for inner loops. <c>TensorPrimitives</c> is avoided there, because it runs unoptimized,
/// and ten times slower, for the first seconds of a process, which is as long as a whole fit takes.
/// </summary>
internal static class RowMath
{
    [MethodImpl(VectorKernel.HotLoop)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x), ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        var sums = Vector<double>.Zero;
        for (int v = 0; v < xs.Length; v++)
            sums += xs[v] * ys[v];
        double sum = Vector.Sum(sums);
        for (int j = xs.Length * Vector<double>.Count; j < x.Length; j++)
            sum += x[j] * y[j];
        return sum;
    }

    /// <summary>Computes sum[j] += (x[j] − origin)², skipping the terms that are NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void AddSquaredDifferences(Span<double> sum, ReadOnlySpan<double> x, double origin)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (int v = 0; v < sums.Length; v++)
        {
            var difference = xs[v] - Vector.Create(origin);
            sums[v] += Vector.AndNot(difference * difference, Vector.IsNaN(difference));
        }

        for (int j = sums.Length * Vector<double>.Count; j < sum.Length; j++)
            sum[j] += double.IsNaN(x[j] - origin) ? 0 : (x[j] - origin) * (x[j] - origin);
    }

    /// <summary>Subtracts the origin from x in place, and returns the largest magnitude among the results that are not NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static double ShiftAndGetMaxMagnitude(Span<double> x, double origin)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var laneMaxima = Vector<double>.Zero;
        for (int v = 0; v < xs.Length; v++)
        {
            var magnitudes = Vector.Abs(xs[v] -= Vector.Create(origin));
            laneMaxima = Vector.MaxNative(laneMaxima, Vector.AndNot(magnitudes, Vector.IsNaN(magnitudes)));
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            largest = Math.Max(largest, laneMaxima[lane]);
        for (int j = xs.Length * Vector<double>.Count; j < x.Length; j++)
            largest = double.MaxNumber(largest, Math.Abs(x[j] -= origin));
        return largest;
    }

    /// <summary>Returns whether no value is NaN or infinite.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static bool AreFinite(ReadOnlySpan<double> x)
    {
        // x − x is 0 for a finite x, and otherwise NaN.
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var bits = Vector<double>.Zero;
        foreach (var values in xs)
            bits |= values - values;
        for (int j = xs.Length * Vector<double>.Count; j < x.Length; j++)
        {
            if (!double.IsFinite(x[j]))
                return false;
        }

        return bits == Vector<double>.Zero;
    }

    /// <summary>Returns the minimum, or positive infinity for an empty span. The result for NaN depends on the processor.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static double Least(ReadOnlySpan<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var laneMinima = Vector.Create(double.PositiveInfinity);
        foreach (var values in xs)
            laneMinima = Vector.MinNative(laneMinima, values);
        double least = laneMinima[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            least = double.MinNative(least, laneMinima[lane]);
        foreach (double value in x[(xs.Length * Vector<double>.Count)..])
            least = double.MinNative(least, value);
        return least;
    }

    /// <summary>Scales x in place to a sum of 1. Its sum must not be 0.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void DivideBySum(Span<float> x)
    {
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x);
        var rest = x[(xs.Length * Vector<float>.Count)..];
        var sums = Vector<float>.Zero;
        foreach (var values in xs)
            sums += values;
        float sum = Vector.Sum(sums);
        foreach (float value in rest)
            sum += value;
        foreach (ref var values in xs)
            values /= sum;
        foreach (ref float value in rest)
            value /= sum;
    }

    /// <summary>Multiplies x in place by two factors, one after the other, because their product may overflow or underflow.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void Scale(Span<double> x, double first, double second)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        foreach (ref var values in xs)
            values = values * first * second;
        foreach (ref double value in x[(xs.Length * Vector<double>.Count)..])
            value = value * first * second;
    }

    /// <summary>sum += factor * x.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (int v = 0; v < sums.Length; v++)
            sums[v] += factor * xs[v];
        for (int j = sums.Length * Vector<double>.Count; j < sum.Length; j++)
            sum[j] += factor * x[j];
    }
}
