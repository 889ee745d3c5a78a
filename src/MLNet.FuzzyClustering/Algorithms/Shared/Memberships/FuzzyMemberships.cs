using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// The membership rule of fuzzy c-means (Bezdek, 1981), for both training and scoring: u = t / Σt, where t = r^(1/(m − 1)), and r = nearest
/// / d is the ratio of the row's smallest squared distance to the cluster's. Since r is at most 1, nothing overflows. A row that lies on k
/// coincident centers has a membership of 1/k in each.
/// </summary>
internal sealed class FuzzyMemberships(double fuzzifier) : MembershipRule
{
    /// <summary>
    /// A row's normalizing factor, (clusters / Σt)^m, is capped at 2 to this power. Only a row that lies on a center reaches the cap, and
    /// such a row outweighs all others in any case.
    /// </summary>
    public const float LargestFactorExponent = 64;

    private readonly float _exponent = (float)(1 / (fuzzifier - 1));
    private readonly float _fuzzifier = (float)fuzzifier;

    // With m near 1, many rows have a t^m that is denormal, or would be once weighted. Denormal arithmetic is slow, so training sets t to 0
    // where r is below this ratio. For m below 2, that is where t^m is 2^-116, which is 2^10 times the smallest normal float.
    private readonly float _leastRatio = fuzzifier < 2 ? (float)double.Exp2(-116 * (fuzzifier - 1) / fuzzifier) : FloatBits.SmallestNormal;

    public override object?[] Arguments => [fuzzifier];

    /// <summary>
    /// Returns the contrast below which two centers count as coincident. A center's nearest rows should belong to it at least 5% more than
    /// to the next center. Above m = 2 all memberships flatten, however far apart the centers are, so the threshold stops rising there.
    /// </summary>
    public static double LeastContrast(double fuzzifier) => 0.05 * Math.Min(fuzzifier - 1, 1);

    /// <summary>
    /// The weights are scaled by clusters^m, so that a membership of 1/clusters gets the weight 1. Unscaled, u^m underflows a float, for
    /// example with m = 20 and 300 clusters.
    /// </summary>
    public override double WeightScaleExponent(int clusters) => fuzzifier * Math.Log2(clusters);

    /// <summary>Computes one row's memberships from its distances. The smallest distance must be finite.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ToMemberships(ReadOnlySpan<double> distances, Span<float> memberships)
    {
        // Memberships depend only on ratios of distances, and those fit a float where the distances may not.
        Precision.RatiosOfLeast(distances, memberships);
        if (fuzzifier != 2)
            VectorKernel.Run(new RowKernel(memberships, _exponent));
        RowMath.DivideBySum(memberships);
    }

    /// <summary>
    /// Replaces the dissimilarities with the weights u^m, and returns the objective Σ u^m d. Both include the rows' weights and the scale
    /// of <see cref="WeightScaleExponent"/>.
    /// </summary>
    /// <remarks>
    /// The work is split into several short loops over each column. In one long loop each operation waits for the previous one, and the
    /// processor cannot look far enough ahead to find independent work.
    /// </remarks>
    [SkipLocalsInit]
    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        Panel.CheckShapes(rows, rowWeights.Columns == 1);
        Span<float> buffer = Panel.Align(stackalloc float[(3 * Panel.Height) + Panel.AlignmentSlack]);
        ref float nearest = ref buffer[0], totals = ref buffer[Panel.Height], logarithms = ref buffer[2 * Panel.Height];
        FindNearest<T>(dissimilarities, rows, ref nearest, ref totals);
        if (fuzzifier == 2)
            ComputeSquares<T>(dissimilarities, rows, ref nearest, ref totals);
        else
            ComputePowers<T>(dissimilarities, rows, ref nearest, ref totals, ref logarithms);
        float objective = Normalize<T>(dissimilarities, rows, ref nearest, ref totals, ref rowWeights.First);
        return new(objective, objective);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Ratio<T>(T nearest, T distance) where T : struct, ILanes<T> =>
        T.IfEqual(distance, nearest, T.Create(1), nearest / distance);

    /// <summary>Returns log2 t. For a ratio below <paramref name="least"/>, it returns a value so low that t becomes 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T LogShare<T>(T ratio, T exponent, T least) where T : struct, ILanes<T> =>
        T.IfLess(ratio, least, T.Create(-1000), LaneMath.Log2(ratio) * exponent);

    /// <summary>Writes each row's smallest distance, and sets each row's total to 0.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void FindNearest<T>(Panel distances, int rows, ref float nearest, ref float totals) where T : struct, ILanes<T>
    {
        ref float first = ref distances.First;
        nint end = (nint)distances.Columns * Panel.Height;
        for (nint i = 0; i < rows; i += 2 * T.Count)
        {
            T a = T.Load(in first, i), b = T.Load(in first, i + T.Count);
            for (nint at = i + Panel.Height; at < end; at += Panel.Height)
                (a, b) = (T.Min(a, T.Load(in first, at)), T.Min(b, T.Load(in first, at + T.Count)));
            a.Store(ref nearest, i);
            b.Store(ref nearest, i + T.Count);
            default(T).Store(ref totals, i);
            default(T).Store(ref totals, i + T.Count);
        }
    }

    /// <summary>Handles m = 2: replaces the distances with t², and writes each row's Σt to the totals.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void ComputeSquares<T>(Panel distances, int rows, ref float nearest, ref float totals) where T : struct, ILanes<T>
    {
        ref float first = ref distances.First;
        nint end = (nint)distances.Columns * Panel.Height;
        for (nint i = 0; i < rows; i += T.Count)
        {
            T least = T.Load(in nearest, i), total = default;
            for (nint at = i; at < end; at += Panel.Height)
            {
                T ratio = Ratio(least, T.Load(in first, at));
                total += ratio;
                (ratio * ratio).Store(ref first, at);
            }

            total.Store(ref totals, i);
        }
    }

    /// <summary>
    /// Handles any m: replaces the distances with t^m, and adds each row's t to its total. Since t^m = t * r, only one power has to be
    /// computed.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void ComputePowers<T>(Panel distances, int rows, ref float nearest, ref float totals, ref float logarithms)
        where T : struct, ILanes<T>
    {
        T exponent = T.Create(_exponent), least = T.Create(_leastRatio);
        ref float column = ref distances.First;
        for (int c = 0; c < distances.Columns; c++)
        {
            ref float values = ref Unsafe.Add(ref column, (nint)c * Panel.Height);
            for (nint i = 0; i < rows; i += T.Count)
                Ratio(T.Load(in nearest, i), T.Load(in values, i)).Store(ref values, i);
            for (nint i = 0; i < rows; i += T.Count)
                LogShare(T.Load(in values, i), exponent, least).Store(ref logarithms, i);
            for (nint i = 0; i < rows; i += T.Count)
            {
                T share = LaneMath.Exp2(T.Load(in logarithms, i));
                (T.Load(in totals, i) + share).Store(ref totals, i);
                (share * T.Load(in values, i)).Store(ref values, i);
            }
        }
    }

    /// <summary>
    /// Turns t^m into the weights, and returns the objective. It overwrites the totals and the nearest distances with intermediate values.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private float Normalize<T>(Panel shares, int rows, ref float nearest, ref float totals, ref float rowWeights)
        where T : struct, ILanes<T>
    {
        T objective = default, count = T.Create(shares.Columns), power = T.Create(_fuzzifier);
        for (nint i = 0; i < rows; i += T.Count)
        {
            T total = T.Load(in totals, i), factor = count / total;
            (T.Load(in nearest, i) * total).Store(ref nearest, i);
            factor.Store(ref totals, i);
        }

        if (fuzzifier != 2)
        {
            for (nint i = 0; i < rows; i += T.Count)
                T.Min(LaneMath.Log2(T.Load(in totals, i)) * power, T.Create(LargestFactorExponent)).Store(ref totals, i);
            for (nint i = 0; i < rows; i += T.Count)
                LaneMath.Exp2(T.Load(in totals, i)).Store(ref totals, i);
        }

        ref float first = ref shares.First;
        nint end = (nint)shares.Columns * Panel.Height;
        bool isSquare = fuzzifier == 2;
        for (nint i = 0; i < rows; i += 2 * T.Count)
        {
            T a = T.Load(in totals, i), b = T.Load(in totals, i + T.Count);
            if (isSquare)
                (a, b) = (a * a, b * b);
            (a, b) = (a * T.Load(in rowWeights, i), b * T.Load(in rowWeights, i + T.Count));
            objective += T.MultiplyAdd(T.Load(in nearest, i), a, T.Load(in nearest, i + T.Count) * b);
            for (nint at = i; at < end; at += Panel.Height)
            {
                (T.Load(in first, at) * a).Store(ref first, at);
                (T.Load(in first, at + T.Count) * b).Store(ref first, at + T.Count);
            }
        }

        return T.Sum(objective);
    }

    /// <summary>Turns one row's ratios r into t. Here each lane holds a cluster, not a row.</summary>
    private readonly ref struct RowKernel(Span<float> ratios, float exponent) : IVectorKernel
    {
        private readonly Span<float> _ratios = ratios;

        [MethodImpl(VectorKernel.HotLoop)]
        public void Run<T>() where T : struct, ILanes<T>
        {
            int whole = _ratios.Length / T.Count * T.Count;
            for (int c = 0; c < whole; c += T.Count)
                RaiseToExponent<T>(ref _ratios[c], exponent);
            for (int c = whole; c < _ratios.Length; c++)
                RaiseToExponent<OneLane>(ref _ratios[c], exponent);
        }

        [MethodImpl(AggressiveInlining)]
        private static void RaiseToExponent<T>(ref float ratios, float exponent) where T : struct, ILanes<T> =>
            LaneMath.Exp2(LogShare(T.Load(in ratios, 0), T.Create(exponent), T.Create(FloatBits.SmallestNormal))).Store(ref ratios, 0);
    }
}
