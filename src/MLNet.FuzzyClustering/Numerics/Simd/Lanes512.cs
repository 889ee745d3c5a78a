using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A vector of sixteen floats, for processors with AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private readonly Vector512<float> _v = value;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Create(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(ref readonly float source, nint offset) => new(Vector512.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, nint offset) => _v.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 addend) =>
        new(Vector512.MultiplyAddEstimate(x._v, y._v, addend._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 x, Lanes512 y) => new(Vector512.MaxNative(x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfEqual(Lanes512 x, Lanes512 y, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 x, Lanes512 y, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SplitExponent(Lanes512 x, out Lanes512 exponent)
    {
        var power = (x._v.AsInt32() - Vector512.Create(FloatBits.SqrtHalf)) >> FloatBits.MantissaBits;
        exponent = new(Vector512.ConvertToSingle(power));
        return new((x._v.AsInt32() - (power << FloatBits.MantissaBits)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddToExponent(Lanes512 x, Lanes512 nPlusRoundingShift) =>
        new((x._v.AsInt32() + (nPlusRoundingShift._v.AsInt32() << FloatBits.MantissaBits)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static ulong PositiveLanes(Lanes512 x) => Vector512.GreaterThan(x._v, default).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static float Sum(Lanes512 x) => Vector512.Sum(x._v);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<float> Sum(Lanes512 a, Lanes512 b, Lanes512 c, Lanes512 d)
    {
        // Each interleave and addition halves the number of partial sums. The result is the lane sums of a, b, c and d, in that order.
        var ac = Avx512F.UnpackLow(a._v, c._v) + Avx512F.UnpackHigh(a._v, c._v);
        var bd = Avx512F.UnpackLow(b._v, d._v) + Avx512F.UnpackHigh(b._v, d._v);
        var quarters = Avx512F.UnpackLow(ac, bd) + Avx512F.UnpackHigh(ac, bd);
        var halves = quarters.GetLower() + quarters.GetUpper();
        return halves.GetLower() + halves.GetUpper();
    }
}
