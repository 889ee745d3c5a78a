using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A vector of eight floats, for processors with AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private readonly Vector256<float> _v = value;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Create(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(ref readonly float source, nint offset) => new(Vector256.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, nint offset) => _v.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 addend) =>
        new(Vector256.MultiplyAddEstimate(x._v, y._v, addend._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) => new(Vector256.MaxNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 x) => new(Vector256.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfEqual(Lanes256 x, Lanes256 y, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 x, Lanes256 y, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SplitExponent(Lanes256 x, out Lanes256 exponent)
    {
        var power = (x._v.AsInt32() - Vector256.Create(FloatBits.SqrtHalf)) >> FloatBits.MantissaBits;
        exponent = new(Vector256.ConvertToSingle(power));
        return new((x._v.AsInt32() - (power << FloatBits.MantissaBits)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddToExponent(Lanes256 x, Lanes256 nPlusRoundingShift) =>
        new((x._v.AsInt32() + (nPlusRoundingShift._v.AsInt32() << FloatBits.MantissaBits)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static ulong PositiveLanes(Lanes256 x) => Vector256.GreaterThan(x._v, default).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static float Sum(Lanes256 x) => Vector256.Sum(x._v);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<float> Sum(Lanes256 a, Lanes256 b, Lanes256 c, Lanes256 d)
    {
        // Each interleave and addition halves the number of partial sums. The result is the lane sums of a, b, c and d, in that order.
        var ac = Avx.UnpackLow(a._v, c._v) + Avx.UnpackHigh(a._v, c._v);
        var bd = Avx.UnpackLow(b._v, d._v) + Avx.UnpackHigh(b._v, d._v);
        var halves = Avx.UnpackLow(ac, bd) + Avx.UnpackHigh(ac, bd);
        return halves.GetLower() + halves.GetUpper();
    }
}
