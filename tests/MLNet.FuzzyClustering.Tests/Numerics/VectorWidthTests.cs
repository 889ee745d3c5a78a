using System.Globalization;
using System.Runtime.Intrinsics;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Tests.Numerics;

[Trait("Category", "Kernel")]
public sealed class VectorWidthTests
{
    /// <summary>CI narrows the runtime's vectors and states the width it meant, so that a switch with no effect fails here.</summary>
    [Fact]
    public void KernelsRunAtTheWidestWidthAllowed()
    {
        int accelerated = Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : Vector128.IsHardwareAccelerated ? 128 : 32;
        int allowed = int.Parse(Environment.GetEnvironmentVariable("EXPECTED_VECTOR_BITS") ?? "512", CultureInfo.InvariantCulture);

        int used = 0;
        VectorKernel.Run(new Probe(lanes => used = 32 * lanes));

        Assert.Equal(Math.Min(accelerated, allowed), used);
    }

    private readonly struct Probe(Action<int> report) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T> => report(T.Count);
    }
}
