using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// The rule of a mixture with known labels: a labeled row belongs wholly to the cluster of its class, because it is taken to be infinitely
/// far from the others.
/// </summary>
internal sealed class FixedMemberships(SoftMinimum unlabeled, int[] classNumbers) : KnownLabelRule(unlabeled, classNumbers)
{
    public override object?[] Arguments => [Unlabeled, ClassNumbers];

    [MethodImpl(VectorKernel.HotLoop)]
    protected override RuleSums Apply<T>(RowBlock block, Panel labels, Panel dissimilarities, Panel spare)
    {
        T farthest = T.Create(float.MaxValue);
        for (int c = 0; c < dissimilarities.Columns; c++)
        {
            T own = LabelOf<T>(c);
            ref float column = ref dissimilarities[0, c];
            for (nint i = 0, rows = block.PaddedCount; i < rows; i += T.Count)
            {
                T label = T.Load(in labels.First, i), distance = T.Load(in column, i);
                T.IfEqual(label, default, distance, T.IfEqual(label, own, distance, farthest)).Store(ref column, i);
            }
        }

        return ToWeights<T>(dissimilarities, block.PaddedCount, block.Weights, spare);
    }
}
