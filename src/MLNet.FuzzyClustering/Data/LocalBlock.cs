using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics;
using static System.Numerics.BitOperations;

namespace MLNet.FuzzyClustering.Data;

/// <summary>A block as it is read: shifted to the origin, but on a scale of its own until that of all the rows is known.</summary>
/// <param name="Block">The rows.</param>
/// <param name="LengthExponent">As in <see cref="WorkingUnits"/>. Null if every row is at the origin, which fits any scale.</param>
/// <param name="WeightExponent">As in <see cref="WorkingUnits"/>.</param>
internal readonly record struct LocalBlock(RowBlock Block, int? LengthExponent, int WeightExponent)
{
    /// <summary>Rescales the block in place, which changes no digit.</summary>
    public RowBlock MoveTo(WorkingUnits units)
    {
        Scale(Block.StoredValues, (LengthExponent ?? units.LengthExponent) - units.LengthExponent);
        Scale(Block.Weights.Values, WeightExponent - units.WeightExponent);
        return Block;
    }

    /// <summary>A hash of the contents, to notice a source that changes between passes.</summary>
    public int Fingerprint()
    {
        var (sparse, hash) = (Block.Sparse, HashCode.Combine(LengthExponent, WeightExponent));
        hash = HashCode.Combine(
            hash, Checksum<float>(Block.StoredValues), Checksum<float>(Block.Weights.Values), Checksum<double>(Block.Knots?.Values));
        return sparse is null ? hash : HashCode.Combine(hash, Checksum(sparse.Starts), Checksum(sparse.Indices));
    }

    /// <summary>Four CRCs side by side, which the processor takes several times as fast as <see cref="HashCode.AddBytes"/>.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static int Checksum<T>(ReadOnlySpan<T> values) where T : struct
    {
        var words = MemoryMarshal.Cast<T, ulong>(values);
        (uint a, uint b, uint c, uint d, int at) = (1, 2, 3, 4, 0);
        for (; at + 3 < words.Length; at += 4)
            (a, b, c, d) = (Crc32C(a, words[at]), Crc32C(b, words[at + 1]), Crc32C(c, words[at + 2]), Crc32C(d, words[at + 3]));
        foreach (byte rest in MemoryMarshal.AsBytes(values)[(at * sizeof(ulong))..])
            a = Crc32C(a, rest);
        return HashCode.Combine(a, b, c, d);
    }

    private static void Scale(Span<float> values, int exponent)
    {
        if (exponent != 0)
            TensorPrimitives.Multiply(values, MathF.ScaleB(1, exponent), values);
    }
}
