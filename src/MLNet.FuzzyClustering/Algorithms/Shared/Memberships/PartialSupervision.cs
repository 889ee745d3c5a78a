using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// The rule of fuzzy c-means with known labels (Pedrycz and Waletzky, 1997). With e the usual memberships and f the label as 0 or 1, a
/// labeled row weighs (e^m + α f)/(1 + α) in a cluster: it is partly an ordinary row, and partly one that belongs wholly to its class.
/// </summary>
/// <remarks>
/// The paper has m = 2, the memberships u = (e + α f)/(1 + α) and the weights u² + α (u − f)², which are the same. This form of them lowers
/// an objective for any m.
/// </remarks>
/// <param name="unlabeled">The usual rule.</param>
/// <param name="classNumbers">The number of each cluster's class, from 1, or 0 for a cluster that has none.</param>
/// <param name="labelWeight">The weight α of a label, above 0.</param>
internal sealed class PartialSupervision(MembershipRule unlabeled, int[] classNumbers, double labelWeight)
    : KnownLabelRule(unlabeled, classNumbers)
{
    public override object?[] Arguments => [Unlabeled, ClassNumbers, labelWeight];

    [MethodImpl(VectorKernel.HotLoop)]
    protected override RuleSums Apply<T>(RowBlock block, Panel labels, Panel dissimilarities, Panel spare)
    {
        // A membership of 1 has the same weight here as the usual rule gives to a row on a center.
        double scale = double.Exp2(Math.Min(WeightScaleExponent(dissimilarities.Columns), FuzzyMemberships.LargestFactorExponent));
        T usualShare = T.Create((float)(1 / (1 + labelWeight))), labelShare = T.Create((float)(labelWeight / (1 + labelWeight) * scale));
        Panel usualWeights = spare.Slice(0, 1), labelWeights = spare.Slice(1, 1);
        int rows = block.PaddedCount;
        for (nint i = 0; i < rows; i += T.Count)
        {
            T weight = T.Load(in block.Weights.First, i);
            T.IfEqual(T.Load(in labels.First, i), default, weight, weight * usualShare).Store(ref usualWeights.First, i);
            (weight * labelShare).Store(ref labelWeights.First, i);
        }

        T cost = default;
        for (int c = 0; c < ClassNumbers.Length; c++)
        {
            T own = LabelOf<T>(c);
            ref float column = ref dissimilarities[0, c];
            for (nint i = 0; i < rows; i += T.Count)
                cost += T.IfEqual(T.Load(in labels.First, i), own, T.Load(in labelWeights.First, i) * T.Load(in column, i), default);
        }

        var usual = ToWeights<T>(dissimilarities, rows, usualWeights, spare);
        for (int c = 0; c < ClassNumbers.Length; c++)
        {
            T own = LabelOf<T>(c);
            ref float column = ref dissimilarities[0, c];
            for (nint i = 0; i < rows; i += T.Count)
            {
                T added = T.IfEqual(T.Load(in labels.First, i), own, T.Load(in labelWeights.First, i), default);
                (T.Load(in column, i) + added).Store(ref column, i);
            }
        }

        return new(usual.Objective + T.Sum(cost), usual.Scatter + T.Sum(cost));
    }
}
