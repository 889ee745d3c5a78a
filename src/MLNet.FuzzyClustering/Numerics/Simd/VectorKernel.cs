using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>Work that is generic over the vector width.</summary>
internal interface IVectorKernel
{
    void Run<T>() where T : struct, ILanes<T>;
}

/// <summary>The one place that chooses the vector width.</summary>
internal static class VectorKernel
{
    /// <summary>
    /// For a method that holds a hot loop. It is optimized from its first call, and is never inlined: inside a small caller the
    /// JIT runs out of inlining budget and leaves the vector operations as calls, which is three times slower.
    /// </summary>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public static void Run<TKernel>(TKernel kernel) where TKernel : IVectorKernel, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
            kernel.Run<Lanes512>();
        else if (Vector256.IsHardwareAccelerated && Avx2.IsSupported)
            kernel.Run<Lanes256>();
        else if (Vector128.IsHardwareAccelerated)
            kernel.Run<Lanes128>();
        else
            kernel.Run<OneLane>();
    }
}
