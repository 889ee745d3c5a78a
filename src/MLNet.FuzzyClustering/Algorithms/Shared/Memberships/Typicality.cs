using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// Computes how typical a row is of one cluster, independently of the other clusters (Krishnapuram and Keller, 1993). The possibilistic
/// algorithms use it for both training and scoring: t = 1 / (1 + r^(1/(m − 1))), where r is the squared distance divided by the cluster's
/// scale.
/// </summary>
internal readonly struct Typicality(double exponent)
{
    private readonly float _exponentMinusOne = (float)(exponent - 1), _ratioExponent = (float)(1 / (exponent - 1));

    /// <summary>Returns the typicality t of each lane.</summary>
    /// <param name="ratio">The ratio r, which may be infinite.</param>
    /// <param name="objectiveFactor">
    /// Receives t^(m − 1). At this t, the row's term of the objective is its squared distance times this factor.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Of<T>(T ratio, out T objectiveFactor) where T : struct, ILanes<T>
    {
        T one = T.Create(1);
        if (_exponentMinusOne == 1)
            return objectiveFactor = one / (one + ratio);

        // log2(1 + 2^x) = max(x, 0) + log2(1 + 2^−|x|), which does not overflow for an m close to 1.
        T x = LaneMath.Log2(T.Min(T.Max(ratio, T.Create(FloatBits.SmallestNormal)), T.Create(float.MaxValue))) * T.Create(_ratioExponent);
        T log = default(T) - T.Max(x, default) - LaneMath.Log2(one + LaneMath.Exp2(default(T) - T.Abs(x)));
        objectiveFactor = LaneMath.Exp2(log * T.Create(_exponentMinusOne));
        return T.Min(LaneMath.Exp2(log), one);
    }

    public float Of(double ratio) => OneLane.Sum(Of(OneLane.Create((float)ratio), out _));
}
