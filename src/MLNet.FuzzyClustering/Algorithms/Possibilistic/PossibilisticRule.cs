using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>
/// The membership rule of both possibilistic trainers. It gives a row the weight a u^m + b t^η in a center, and so minimizes Σ (a u^m + b
/// t^η) d + Σ γ (1 − t)^η (Pal et al., 2005). With a = 0 and b = 1 it is possibilistic c-means. The weights and the objective are divided
/// by a + b.
/// </summary>
/// <param name="scales">The scale γ of each cluster, as a squared distance in working units.</param>
/// <param name="fuzzifier">The exponent m of the memberships.</param>
/// <param name="weighting">The weights a and b, and the exponent η.</param>
internal sealed class PossibilisticRule(double[] scales, double fuzzifier, PossibilisticWeighting weighting) : MembershipRule
{
    // A smaller weight is set to 0. Its products with the features would be denormal, which is slow on many processors.
    private const float SmallestWeight = 1e-30f;

    private readonly FuzzyMemberships _memberships = new(fuzzifier);
    private readonly Typicality _typicality = new(weighting.TypicalityExponent ?? fuzzifier);
    private readonly float[] _inverseScales =
        Array.ConvertAll(scales, scale => (float)Math.Min(weighting.TypicalityWeight / scale, 1e36));

    public override object?[] Arguments => [scales, fuzzifier, weighting];

    public override int SpareColumns => weighting.MembershipWeight > 0 ? scales.Length : 0;

    public override double WeightScaleExponent(int clusters) => -Math.Log2(weighting.MembershipWeight + weighting.TypicalityWeight);

    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        Panel.CheckShapes(rows, dissimilarities.Columns == scales.Length && rowWeights.Columns == 1);
        double total = weighting.MembershipWeight + weighting.TypicalityWeight;
        double fuzzyShare = weighting.MembershipWeight / total * double.Exp2(-_memberships.WeightScaleExponent(scales.Length)), fuzzy = 0;
        spare = spare.Slice(0, SpareColumns);
        if (spare.Columns > 0)
        {
            dissimilarities.Values.CopyTo(spare.Values);
            fuzzy = fuzzyShare * _memberships.ToWeights<T>(spare, rows, rowWeights, default).Objective;
        }

        var sums = Combine<T>(dissimilarities, rows, rowWeights, (float)(weighting.TypicalityWeight / total), spare, (float)fuzzyShare);
        return new(sums.Objective + fuzzy, sums.Scatter + fuzzy);
    }

    /// <summary>
    /// Replaces the squared distances with the weights of the typicalities plus those of the memberships. The sums that it returns cover
    /// only the typicalities. If a is 0, <paramref name="fuzzyWeights"/> has no columns and <paramref name="fuzzyShare"/> is 0.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private RuleSums Combine<T>(Panel distances, int rows, Panel rowWeights, float typicalShare, Panel fuzzyWeights, float fuzzyShare)
        where T : struct, ILanes<T>
    {
        (double objective, double scatter) = (0, 0);
        for (int c = 0; c < distances.Columns; c++)
        {
            ref float column = ref distances[0, c];

            // Without fuzzy weights any finite column will do, because it is multiplied by a share of 0.
            ref float fuzzy = ref fuzzyWeights.Columns > 0 ? ref fuzzyWeights[0, c] : ref rowWeights.First;
            T objectiveTerms = default, scatterTerms = default, inverse = T.Create(_inverseScales[c]);
            for (nint i = 0; i < rows; i += T.Count)
            {
                // The second result is t^(η − 1). At this t, the row's term of the objective is b d t^(η − 1).
                T distance = T.Load(in column, i), t = _typicality.Of(distance * inverse, out T power);
                power *= T.Load(in rowWeights.First, i) * T.Create(typicalShare);
                T weight = t * power;
                weight = T.IfLess(weight, T.Create(SmallestWeight), default, weight);
                objectiveTerms = T.MultiplyAdd(distance, power, objectiveTerms);
                scatterTerms = T.MultiplyAdd(distance, weight, scatterTerms);
                T.MultiplyAdd(T.Load(in fuzzy, i), T.Create(fuzzyShare), weight).Store(ref column, i);
            }

            (objective, scatter) = (objective + T.Sum(objectiveTerms), scatter + T.Sum(scatterTerms));
        }

        return new(objective, scatter);
    }
}

/// <summary>The parameters a, b and η with which <see cref="PossibilisticRule"/> combines memberships and typicalities.</summary>
/// <param name="MembershipWeight">The weight a of the memberships.</param>
/// <param name="TypicalityWeight">The weight b of the typicalities.</param>
/// <param name="TypicalityExponent">The exponent η of the typicalities, or null to use the fuzzifier.</param>
internal sealed record PossibilisticWeighting(double MembershipWeight, double TypicalityWeight, double? TypicalityExponent) : IPortable
{
    object?[] IPortable.Arguments => [MembershipWeight, TypicalityWeight, TypicalityExponent];

    /// <summary>The parameters of possibilistic c-means: a = 0, b = 1 and η = m.</summary>
    public static PossibilisticWeighting TypicalitiesAlone { get; } = new(0, 1, null);

    /// <summary>The values of η to try in turn if centers merge. With a lower one, distant rows have less weight in a center.</summary>
    public static double[] LowerExponents => [1.5, 1.25, 1.1];
}
