using System.Runtime.Intrinsics;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// A SIMD vector of <see cref="float"/> with a fixed number of lanes. A kernel is written once against this interface, and the JIT compiles
/// it for the vector width of the machine. <c>Vector&lt;T&gt;</c> is not used, because it stays 256 bits wide where 512 are available.
/// </summary>
internal interface ILanes<TSelf> where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Create(float value);

    /// <summary>Loads a vector from <paramref name="offset"/> floats past the source, with no bounds check.</summary>
    static abstract TSelf Load(ref readonly float source, nint offset);

    /// <summary>Stores the vector at <paramref name="offset"/> floats past the destination, with no bounds check.</summary>
    void Store(ref float destination, nint offset);

    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator -(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TSelf y);

    static abstract TSelf operator /(TSelf x, TSelf y);

    /// <summary>x * y + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf x, TSelf y, TSelf addend);

    /// <summary>The smaller of x and y. The result for NaN depends on the processor.</summary>
    static abstract TSelf Min(TSelf x, TSelf y);

    /// <summary>The larger of x and y. The result for NaN depends on the processor.</summary>
    static abstract TSelf Max(TSelf x, TSelf y);

    static abstract TSelf Abs(TSelf x);

    /// <summary>x == y ? then : otherwise, in each lane. NaN equals nothing.</summary>
    static abstract TSelf IfEqual(TSelf x, TSelf y, TSelf then, TSelf otherwise);

    /// <summary>x &lt; y ? then : otherwise, in each lane.</summary>
    static abstract TSelf IfLess(TSelf x, TSelf y, TSelf then, TSelf otherwise);

    /// <summary>Splits a positive normal x into mantissa * 2^exponent, with the mantissa in [√½, √2).</summary>
    static abstract TSelf SplitExponent(TSelf x, out TSelf exponent);

    /// <summary>
    /// Returns x * 2^n for an integer n. <paramref name="nPlusRoundingShift"/> is n + <see cref="FloatBits.RoundingShift"/>, a float that
    /// has n in its low bits. The result must be a normal float.
    /// </summary>
    static abstract TSelf AddToExponent(TSelf x, TSelf nPlusRoundingShift);

    /// <summary>Returns a mask with a bit set for each lane that is above 0. The lowest bit belongs to the first lane.</summary>
    static abstract ulong PositiveLanes(TSelf x);

    /// <summary>Returns the sum of the lanes.</summary>
    static abstract float Sum(TSelf x);

    /// <summary>
    /// Sums the lanes of each of four vectors, and returns the four sums in the order of the arguments. This takes far fewer shuffles than
    /// four separate sums.
    /// </summary>
    static abstract Vector128<float> Sum(TSelf a, TSelf b, TSelf c, TSelf d);
}

/// <summary>Constants about the bit layout of a <see cref="float"/>, for the kernels that work on exponents directly.</summary>
internal static class FloatBits
{
    public const int MantissaBits = 23;

    /// <summary>The bit pattern of the float √½, read as an integer.</summary>
    public const int SqrtHalf = 0x3F3504F3;

    /// <summary>1.5 * 2^23. Adding it rounds to an integer, and leaves that integer in the low bits.</summary>
    public const float RoundingShift = 12582912f;

    /// <summary>2^-126. Below it a float loses digits, and arithmetic is slow on many processors.</summary>
    public const float SmallestNormal = 1.17549435e-38f;
}
