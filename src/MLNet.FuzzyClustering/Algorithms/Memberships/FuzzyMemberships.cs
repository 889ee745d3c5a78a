using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.Memberships;

/// <summary>
/// The memberships of fuzzy c-means (Bezdek, 1981), for training and scoring alike: u = t / Σt, where t = r^(1/(m − 1)) and
/// r = nearest / d, a ratio of squared distances. Since r is at most 1, nothing overflows. A row on k centers gives each 1/k.
/// </summary>
internal sealed class FuzzyMemberships(double fuzzifier) : MembershipRule
{
    // Caps a row's factor at 2^64, which only a row that sits on a center reaches. It then outweighs all others in any case.
    private const float LargestFactorExponent = 64;

    private readonly float _exponent = (float)(1 / (fuzzifier - 1));
    private readonly float _fuzzifier = (float)fuzzifier;

    private interface IFlag
    {
        static abstract bool IsSet { get; }
    }

    /// <summary>
    /// A center's own rows should belong to it at least 5% more than to the next one. Above m = 2 all memberships flatten,
    /// however far apart the centers are, so the bar rises no further.
    /// </summary>
    public static double LeastContrast(double fuzzifier) => 0.05 * Math.Min(fuzzifier - 1, 1);

    /// <summary>
    /// The factor is clusters^m, so that an even share gets the weight 1. Plain u^m underflows a float, for example with m = 20
    /// and 300 clusters.
    /// </summary>
    public override double WeightScaleExponent(int clusters) => fuzzifier * Math.Log2(clusters);

    /// <summary>One row's memberships, from distances of which the least is finite.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ToMemberships(ReadOnlySpan<double> distances, Span<float> memberships)
    {
        // Memberships depend only on ratios of distances, and those fit a float where the distances may not.
        double nearest = double.PositiveInfinity;
        foreach (double distance in distances)
            nearest = double.MinNative(nearest, distance);
        double inverse = 1 / Math.Max(nearest, 1e-300);
        for (int c = 0; c < memberships.Length; c++)
            memberships[c] = (float)(distances[c] * inverse);

        ref float first = ref MemoryMarshal.GetReference(memberships);
        float total = OneLane.Sum(fuzzifier == 2
            ? Shares<OneLane, Yes, No>(ref first, memberships.Length, stride: 1, out _)
            : Shares<OneLane, No, No>(ref first, memberships.Length, stride: 1, out _));
        foreach (ref float share in memberships)
            share /= total;
    }

    /// <summary>The weights are u^m, and the objective is Σ u^m d.</summary>
    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        float objective = fuzzifier == 2
            ? ToWeights<T, Yes>(dissimilarities, rows, rowWeights)
            : ToWeights<T, No>(dissimilarities, rows, rowWeights);
        return new(objective, objective);
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private float ToWeights<T, TIsTwo>(Panel distances, int rows, Panel rowWeights)
        where T : struct, ILanes<T>
        where TIsTwo : IFlag
    {
        Panel.CheckShapes(rows, rowWeights.Columns == 1);
        ref float first = ref distances.First;
        ref float weights = ref rowWeights.First;
        nint count = distances.Columns, end = count * Panel.Height;
        T objective = default;
        for (nint i = 0; i < rows; i += T.Count)
        {
            // u^m = t^m / total^m, and t^m = t * r: one power for each row, beside the one for each t.
            ref float row = ref Unsafe.Add(ref first, i);
            T total = Shares<T, TIsTwo, Yes>(ref row, count, Panel.Height, out T nearest);
            T factor = T.Create(count) / total;
            factor = TIsTwo.IsSet
                ? factor * factor
                : LaneMath.Exp2(T.Min(LaneMath.Log2(factor) * T.Create(_fuzzifier), T.Create(LargestFactorExponent)));
            factor *= T.Load(in weights, i);
            objective = T.MultiplyAdd(nearest * factor, total, objective);
            for (nint at = 0; at < end; at += Panel.Height)
                (T.Load(in row, at) * factor).Store(ref row, at);
        }

        return T.Sum(objective);
    }

    /// <summary>Replaces the distances of a vector of rows with t, or with t^m if raised, and gives Σt.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Shares<T, TIsTwo, TIsRaised>(ref float distances, nint count, nint stride, out T nearest)
        where T : struct, ILanes<T>
        where TIsTwo : IFlag
        where TIsRaised : IFlag
    {
        nint end = count * stride;
        T least = T.Load(in distances, 0), total = default, exponent = T.Create(_exponent);
        for (nint at = stride; at < end; at += stride)
            least = T.Min(least, T.Load(in distances, at));

        for (nint at = 0; at < end; at += stride)
        {
            T distance = T.Load(in distances, at);
            T ratio = T.IfEqual(distance, least, T.Create(1), least / distance), share = ratio;
            if (!TIsTwo.IsSet)
                share = T.IfLess(ratio, T.Create(FloatBits.SmallestNormal), default, LaneMath.Exp2(LaneMath.Log2(ratio) * exponent));
            total += share;
            (TIsRaised.IsSet ? share * ratio : share).Store(ref distances, at);
        }

        nearest = least;
        return total;
    }

    private readonly struct Yes : IFlag
    {
        public static bool IsSet => true;
    }

    private readonly struct No : IFlag
    {
        public static bool IsSet => false;
    }
}
