using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>What one core can do at best: multiply-adds on registers of the widest vectors, and a plain read of memory.</summary>
/// <param name="Gigaflops">On one thread.</param>
/// <param name="GigabytesPerSecond">On one thread.</param>
/// <param name="SecondThreadGain">What a second thread gains at the multiply-adds. It is below 2 if the cores share anything.</param>
internal sealed record MachineLimit(double Gigaflops, double GigabytesPerSecond, double SecondThreadGain)
{
    private const int Steps = 20_000_000, Chains = 12, Repeats = 15;

    public static MachineLimit Measure()
    {
        bool isWide = Vector512.IsHardwareAccelerated;
        Action multiply = isWide ? () => MultiplyAdd512() : () => MultiplyAdd256();
        float[] memory = new float[1 << 26];
        Array.Fill(memory, 1);
        double[][] times = Clock.InTurns(Repeats, multiply, () => Parallel.Invoke(multiply, multiply), () => TensorPrimitives.Sum(memory));
        double operations = 2.0 * Steps * Chains * (isWide ? 16 : 8);
        return new(1e-6 * operations / times[0].Min(), 4e-6 * memory.Length / times[2].Min(), 2 * times[0].Min() / times[1].Min());
    }

    /// <summary>The least time for an iteration on one core: the larger of 4NCD operations and one read of the rows.</summary>
    public double Milliseconds(Workload workload) =>
        4e-6 * workload.Rows * workload.Dimensions * Math.Max(workload.Clusters / Gigaflops, 1 / GigabytesPerSecond);

    public override string ToString() =>
        $"One core does {Gigaflops:F0} GFLOP/s and reads {GigabytesPerSecond:F0} GB/s. Two do {SecondThreadGain:F2} times the arithmetic.";

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float MultiplyAdd256()
    {
        Vector256<float> x = Vector256.Create(1e-3f), a = x * 2, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        Vector256<float> g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c, d, e, f) = (Next(a, x), Next(b, x), Next(c, x), Next(d, x), Next(e, x), Next(f, x));
            (g, h, i, j, k, l) = (Next(g, x), Next(h, x), Next(i, x), Next(j, x), Next(k, x), Next(l, x));
        }

        return Vector256.Sum(a + b + c + d + e + f + g + h + i + j + k + l);

        static Vector256<float> Next(Vector256<float> sum, Vector256<float> x) => Vector256.MultiplyAddEstimate(x, x, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float MultiplyAdd512()
    {
        Vector512<float> x = Vector512.Create(1e-3f), a = x * 2, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        Vector512<float> g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c, d, e, f) = (Next(a, x), Next(b, x), Next(c, x), Next(d, x), Next(e, x), Next(f, x));
            (g, h, i, j, k, l) = (Next(g, x), Next(h, x), Next(i, x), Next(j, x), Next(k, x), Next(l, x));
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);

        static Vector512<float> Next(Vector512<float> sum, Vector512<float> x) => Vector512.MultiplyAddEstimate(x, x, sum);
    }
}
