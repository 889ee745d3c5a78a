using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A single <see cref="float"/> as a vector of one lane. It runs a kernel on a single row, or on a machine without SIMD.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct OneLane(float value) : ILanes<OneLane>
{
    private readonly float _v = value;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)]
    public static OneLane Create(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane Load(ref readonly float source, nint offset) => new(Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, nint offset) => Unsafe.Add(ref destination, offset) = _v;

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator +(OneLane x, OneLane y) => new(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator -(OneLane x, OneLane y) => new(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator *(OneLane x, OneLane y) => new(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator /(OneLane x, OneLane y) => new(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static OneLane MultiplyAdd(OneLane x, OneLane y, OneLane addend) => new(float.MultiplyAddEstimate(x._v, y._v, addend._v));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Min(OneLane x, OneLane y) => new(float.MinNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Max(OneLane x, OneLane y) => new(float.MaxNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Abs(OneLane x) => new(Math.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static OneLane IfEqual(OneLane x, OneLane y, OneLane then, OneLane otherwise) => x._v == y._v ? then : otherwise;

    [MethodImpl(AggressiveInlining)]
    public static OneLane IfLess(OneLane x, OneLane y, OneLane then, OneLane otherwise) => x._v < y._v ? then : otherwise;

    [MethodImpl(AggressiveInlining)]
    public static OneLane SplitExponent(OneLane x, out OneLane exponent)
    {
        int bits = BitConverter.SingleToInt32Bits(x._v);
        int power = (bits - FloatBits.SqrtHalf) >> FloatBits.MantissaBits;
        exponent = new(power);
        return new(BitConverter.Int32BitsToSingle(bits - (power << FloatBits.MantissaBits)));
    }

    [MethodImpl(AggressiveInlining)]
    public static OneLane AddToExponent(OneLane x, OneLane nPlusRoundingShift) => new(BitConverter.Int32BitsToSingle(
        BitConverter.SingleToInt32Bits(x._v) + (BitConverter.SingleToInt32Bits(nPlusRoundingShift._v) << FloatBits.MantissaBits)));

    [MethodImpl(AggressiveInlining)]
    public static ulong PositiveLanes(OneLane x) => x._v > 0 ? 1u : 0;

    [MethodImpl(AggressiveInlining)]
    public static float Sum(OneLane x) => x._v;

    [MethodImpl(AggressiveInlining)]
    public static Vector128<float> Sum(OneLane a, OneLane b, OneLane c, OneLane d) => Vector128.Create(a._v, b._v, c._v, d._v);
}
