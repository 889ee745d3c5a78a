using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// How typical a row is of one cluster, whatever the others (Krishnapuram and Keller, 1993), for training and scoring alike:
/// t = 1 / (1 + r^(1/(m − 1))), where r is the squared distance over the cluster's scale.
/// </summary>
internal readonly struct Typicality(double exponent)
{
    private readonly float _lowered = (float)(exponent - 1), _inverse = (float)(1 / (exponent - 1));

    /// <param name="ratio">r, which may be infinite.</param>
    /// <param name="lowered">t^(m − 1). At this t, the row's term of the objective is the squared distance times that.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Of<T>(T ratio, out T lowered) where T : struct, ILanes<T>
    {
        T one = T.Create(1);
        if (_lowered == 1)
            return lowered = one / (one + ratio);

        // log2(1 + 2^x) = max(x, 0) + log2(1 + 2^−|x|), which does not overflow for an m close to 1.
        T x = LaneMath.Log2(T.Min(T.Max(ratio, T.Create(FloatBits.SmallestNormal)), T.Create(float.MaxValue))) * T.Create(_inverse);
        T log = default(T) - T.Max(x, default) - LaneMath.Log2(one + LaneMath.Exp2(default(T) - T.Abs(x)));
        lowered = LaneMath.Exp2(log * T.Create(_lowered));
        return T.Min(LaneMath.Exp2(log), one);
    }

    public float Of(double ratio) => OneLane.Sum(Of(OneLane.Create((float)ratio), out _));
}
