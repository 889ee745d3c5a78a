using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>
/// Weighs a row by a u^m + b t^η, and so minimizes Σ (a u^m + b t^η) d + Σ γ (1 − t)^η (Pal et al., 2005). With a = 0 and b = 1 it is
/// possibilistic c-means. The weights and the objective are divided by a + b.
/// </summary>
/// <param name="scales">γ, for each cluster.</param>
/// <param name="fuzzifier">m.</param>
/// <param name="blend">a, b and η.</param>
internal sealed class PossibilisticRule(double[] scales, double fuzzifier, Blend blend) : MembershipRule
{
    // Its products with the features would be denormal, which is slow on many processors.
    private const float SmallestWeight = 1e-30f;

    private readonly FuzzyMemberships _memberships = new(fuzzifier);
    private readonly Typicality _typicality = new(blend.TypicalityExponent ?? fuzzifier);
    private readonly float[] _inverseScales = Array.ConvertAll(scales, scale => (float)Math.Min(blend.TypicalityWeight / scale, 1e36));

    public override object?[] Arguments => [scales, fuzzifier, blend];

    public override int SpareColumns => blend.MembershipWeight > 0 ? scales.Length : 0;

    public override double WeightScaleExponent(int clusters) => -Math.Log2(blend.MembershipWeight + blend.TypicalityWeight);

    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        Panel.CheckShapes(rows, dissimilarities.Columns == scales.Length && rowWeights.Columns == 1);
        double total = blend.MembershipWeight + blend.TypicalityWeight;
        double fuzzyShare = blend.MembershipWeight / total * double.Exp2(-_memberships.WeightScaleExponent(scales.Length)), fuzzy = 0;
        spare = spare.Slice(0, SpareColumns);
        if (spare.Columns > 0)
        {
            dissimilarities.Values.CopyTo(spare.Values);
            fuzzy = fuzzyShare * _memberships.ToWeights<T>(spare, rows, rowWeights, default).Objective;
        }

        var sums = Combine<T>(dissimilarities, rows, rowWeights, (float)(blend.TypicalityWeight / total), spare, (float)fuzzyShare);
        return new(sums.Objective + fuzzy, sums.Scatter + fuzzy);
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private RuleSums Combine<T>(Panel distances, int rows, Panel rowWeights, float typicalShare, Panel fuzzyWeights, float fuzzyShare)
        where T : struct, ILanes<T>
    {
        (double objective, double scatter) = (0, 0);
        for (int c = 0; c < distances.Columns; c++)
        {
            ref float column = ref distances[0, c];
            ref float fuzzy = ref fuzzyWeights.Columns > 0 ? ref fuzzyWeights[0, c] : ref rowWeights.First;
            T terms = default, weighted = default, inverse = T.Create(_inverseScales[c]);
            for (nint i = 0; i < rows; i += T.Count)
            {
                T distance = T.Load(in column, i), t = _typicality.Of(distance * inverse, out T lowered);
                lowered *= T.Load(in rowWeights.First, i) * T.Create(typicalShare);
                T weight = t * lowered;
                weight = T.IfLess(weight, T.Create(SmallestWeight), default, weight);
                terms = T.MultiplyAdd(distance, lowered, terms);
                weighted = T.MultiplyAdd(distance, weight, weighted);
                T.MultiplyAdd(T.Load(in fuzzy, i), T.Create(fuzzyShare), weight).Store(ref column, i);
            }

            (objective, scatter) = (objective + T.Sum(terms), scatter + T.Sum(weighted));
        }

        return new(objective, scatter);
    }
}

/// <param name="MembershipWeight">a.</param>
/// <param name="TypicalityWeight">b.</param>
/// <param name="TypicalityExponent">η, or null for the fuzzifier.</param>
internal sealed record Blend(double MembershipWeight, double TypicalityWeight, double? TypicalityExponent) : IPortable
{
    object?[] IPortable.Arguments => [MembershipWeight, TypicalityWeight, TypicalityExponent];

    public static Blend TypicalitiesAlone { get; } = new(0, 1, null);

    /// <summary>The exponents to try in turn if centers merge. A lower one gives far rows less pull.</summary>
    public static double[] LowerExponents => [1.5, 1.25, 1.1];
}
