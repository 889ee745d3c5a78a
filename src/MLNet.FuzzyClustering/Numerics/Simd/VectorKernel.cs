using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A computation that is generic over the vector width. <see cref="VectorKernel"/> chooses the width and runs it.</summary>
internal interface IVectorKernel
{
    void Run<T>() where T : struct, ILanes<T>;
}

/// <summary>Runs kernels with the widest vectors that the processor accelerates. No other code chooses the vector width.</summary>
internal static class VectorKernel
{
    /// <summary>
    /// The options for a method that contains a hot loop. Such a method is optimized from its first call, and is never inlined: inside a
    /// small caller the JIT runs out of inlining budget and leaves the vector operations as calls, which is three times slower.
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
