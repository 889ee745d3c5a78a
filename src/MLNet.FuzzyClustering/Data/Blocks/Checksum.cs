using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Numerics.BitOperations;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// A running hash of the values added to it, which is used to detect data that changes between readings. Unlike a <see cref="HashCode"/> it
/// is the same in every process.
/// </summary>
internal readonly record struct Checksum(uint Value)
{
    public Checksum Add(double value) => new(Crc32C(~Value, BitConverter.DoubleToUInt64Bits(value)));

    /// <summary>
    /// Adds a span of values. It runs four independent CRCs, which the processor computes several times as fast as a single one.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public Checksum Add<T>(ReadOnlySpan<T> values) where T : struct
    {
        var words = MemoryMarshal.Cast<T, ulong>(values);
        (uint a, uint b, uint c, uint d, int at) = (~Value, 2, 3, 4, 0);
        for (; at + 3 < words.Length; at += 4)
            (a, b, c, d) = (Crc32C(a, words[at]), Crc32C(b, words[at + 1]), Crc32C(c, words[at + 2]), Crc32C(d, words[at + 3]));
        foreach (byte rest in MemoryMarshal.AsBytes(values)[(at * sizeof(ulong))..])
            a = Crc32C(a, rest);

        // A CRC is linear, so if the four were combined by another CRC, equal changes in two of them would cancel. They are mixed by
        // multiplication instead.
        const uint Odd = 0x9E3779B1;
        return new((((((a * Odd) + b) * Odd) + c) * Odd) + d);
    }
}
