using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A vector of four floats, for processors with SSE or Arm's Neon.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private readonly Vector128<float> _v = value;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Create(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(ref readonly float source, nint offset) => new(Vector128.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, nint offset) => _v.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 addend) =>
        new(Vector128.MultiplyAddEstimate(x._v, y._v, addend._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 x, Lanes128 y) => new(Vector128.MaxNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 x) => new(Vector128.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfEqual(Lanes128 x, Lanes128 y, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 x, Lanes128 y, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SplitExponent(Lanes128 x, out Lanes128 exponent)
    {
        var power = (x._v.AsInt32() - Vector128.Create(FloatBits.SqrtHalf)) >> FloatBits.MantissaBits;
        exponent = new(Vector128.ConvertToSingle(power));
        return new((x._v.AsInt32() - (power << FloatBits.MantissaBits)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddToExponent(Lanes128 x, Lanes128 nPlusRoundingShift) =>
        new((x._v.AsInt32() + (nPlusRoundingShift._v.AsInt32() << FloatBits.MantissaBits)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static ulong PositiveLanes(Lanes128 x) => Vector128.GreaterThan(x._v, default).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static float Sum(Lanes128 x) => Vector128.Sum(x._v);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<float> Sum(Lanes128 a, Lanes128 b, Lanes128 c, Lanes128 d)
    {
        if (!Sse.IsSupported)
            return Vector128.Create(Sum(a), Sum(b), Sum(c), Sum(d));

        // Each interleave and addition halves the number of partial sums. The result is the lane sums of a, b, c and d, in that order.
        var ac = Sse.UnpackLow(a._v, c._v) + Sse.UnpackHigh(a._v, c._v);
        var bd = Sse.UnpackLow(b._v, d._v) + Sse.UnpackHigh(b._v, d._v);
        return Sse.UnpackLow(ac, bd) + Sse.UnpackHigh(ac, bd);
    }
}
