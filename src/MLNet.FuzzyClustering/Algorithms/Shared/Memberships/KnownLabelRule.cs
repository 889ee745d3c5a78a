using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>The base class of the rules that treat labeled rows in their own way, and leave the other rows to another rule.</summary>
/// <param name="unlabeled">The rule for rows without a label.</param>
/// <param name="classNumbers">The number of each cluster's class, from 1, or 0 for a cluster that has none.</param>
internal abstract class KnownLabelRule(MembershipRule unlabeled, int[] classNumbers) : MembershipRule
{
    // The labels, and two columns for the subclass.
    private const int OwnColumns = 3;

    public sealed override int SpareColumns => OwnColumns + unlabeled.SpareColumns;

    public MembershipRule Unlabeled => unlabeled;

    protected int[] ClassNumbers => classNumbers;

    public sealed override double WeightScaleExponent(int clusters) => unlabeled.WeightScaleExponent(clusters);

    public sealed override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare) =>
        unlabeled.ToWeights<T>(dissimilarities, rows, rowWeights, spare.Slice(OwnColumns, unlabeled.SpareColumns));

    public sealed override RuleSums Apply<T>(RowBlock block, Panel dissimilarities, Panel spare)
    {
        var labels = spare.Slice(OwnColumns - 1, 1);
        KnownLabelColumn.CopyLabels(block, labels);
        return Apply<T>(block, labels, dissimilarities, spare);
    }

    /// <summary>Does what <see cref="Apply{T}(RowBlock, Panel, Panel)"/> says. It may use the first two spare columns.</summary>
    protected abstract RuleSums Apply<T>(RowBlock block, Panel labels, Panel dissimilarities, Panel spare) where T : struct, ILanes<T>;

    /// <summary>Returns the label of a cluster's rows. For a cluster without a class, such as the noise, no row has the result.</summary>
    protected T LabelOf<T>(int cluster) where T : struct, ILanes<T> =>
        T.Create(cluster < classNumbers.Length && classNumbers[cluster] > 0 ? classNumbers[cluster] : -1);
}
