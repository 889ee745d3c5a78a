using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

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

    // With m near 1 many rows have a t^m that is denormal, or would be when weighted. That is slow, so training takes it for 0.
    private readonly float _leastRatio = fuzzifier < 2 ? (float)double.Exp2(-116 * (fuzzifier - 1) / fuzzifier) : FloatBits.SmallestNormal;

    public override object?[] Arguments => [fuzzifier];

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
        Precision.RatiosOfLeast(distances, memberships);
        if (fuzzifier != 2)
            VectorKernel.Run(new RowKernel(memberships, _exponent));
        RowMath.DivideBySum(memberships);
    }

    /// <summary>The weights are u^m, and the objective is Σ u^m d.</summary>
    /// <remarks>
    /// It goes column by column in short loops. In a long one each operation waits for the last, and the processor cannot look far
    /// enough ahead to find other work.
    /// </remarks>
    [SkipLocalsInit]
    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        Panel.CheckShapes(rows, rowWeights.Columns == 1);
        Span<float> room = Panel.Align(stackalloc float[(3 * Panel.Height) + Panel.AlignmentSlack]);
        ref float nearest = ref room[0], totals = ref room[Panel.Height], logarithms = ref room[2 * Panel.Height];
        FindNearest<T>(dissimilarities, rows, ref nearest, ref totals);
        if (fuzzifier == 2)
            Square<T>(dissimilarities, rows, ref nearest, ref totals);
        else
            Raise<T>(dissimilarities, rows, ref nearest, ref totals, ref logarithms);
        float objective = Normalize<T>(dissimilarities, rows, ref nearest, ref totals, ref rowWeights.First);
        return new(objective, objective);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Ratio<T>(T nearest, T distance) where T : struct, ILanes<T> =>
        T.IfEqual(distance, nearest, T.Create(1), nearest / distance);

    /// <summary>log2 t. Below the least ratio it is so low that t is 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T LogShare<T>(T ratio, T exponent, T least) where T : struct, ILanes<T> =>
        T.IfLess(ratio, least, T.Create(-1000), LaneMath.Log2(ratio) * exponent);

    /// <summary>Also clears the totals.</summary>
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

    /// <summary>Replaces the distances with t², for m = 2, and adds up t.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void Square<T>(Panel distances, int rows, ref float nearest, ref float totals) where T : struct, ILanes<T>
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

    /// <summary>Replaces the distances with t^m, which is t * r and so takes no second power, and adds up t.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Raise<T>(Panel distances, int rows, ref float nearest, ref float totals, ref float logarithms) where T : struct, ILanes<T>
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

    /// <summary>Turns t^m into the weights, and gives the objective. The totals become the rows' factors on the way.</summary>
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

    /// <summary>Turns one row's ratios into t. The lanes are clusters.</summary>
    private readonly ref struct RowKernel(Span<float> ratios, float exponent) : IVectorKernel
    {
        private readonly Span<float> _ratios = ratios;

        [MethodImpl(VectorKernel.HotLoop)]
        public void Run<T>() where T : struct, ILanes<T>
        {
            int whole = _ratios.Length / T.Count * T.Count;
            for (int c = 0; c < whole; c += T.Count)
                Raise<T>(ref _ratios[c], exponent);
            for (int c = whole; c < _ratios.Length; c++)
                Raise<OneLane>(ref _ratios[c], exponent);
        }

        [MethodImpl(AggressiveInlining)]
        private static void Raise<T>(ref float ratios, float exponent) where T : struct, ILanes<T> =>
            LaneMath.Exp2(LogShare(T.Load(in ratios, 0), T.Create(exponent), T.Create(FloatBits.SmallestNormal))).Store(ref ratios, 0);
    }
}
