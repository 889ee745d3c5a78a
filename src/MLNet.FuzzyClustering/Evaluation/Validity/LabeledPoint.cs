using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>The data that the sample for the silhouette keeps for one scored row.</summary>
/// <param name="Features">The row's features, in the user's units. A missing value is NaN.</param>
/// <param name="Label">The cluster of the row's largest membership, counted from 0.</param>
/// <param name="Gap">The row's largest membership minus its second largest.</param>
internal sealed record LabeledPoint(StoredRow Features, int Label, double Gap)
{
    public static LabeledPoint Copy(ScoredBlock block, int row)
    {
        (int label, double secondLargest) = (block.Label(row), 0);
        for (int c = 0; c < block.Clusters; c++)
            secondLargest = c == label ? secondLargest : Math.Max(secondLargest, block.Memberships(c)[row]);
        return new(block.Row(row), label, block.Memberships(label)[row] - secondLargest);
    }
}
