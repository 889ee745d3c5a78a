using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>What a sample keeps of a scored row.</summary>
/// <param name="Features">A missing value is NaN.</param>
/// <param name="Label">The cluster of the largest membership, from 0.</param>
/// <param name="Gap">The largest membership less the next.</param>
internal sealed record LabeledPoint(StoredRow Features, int Label, double Gap)
{
    public static LabeledPoint Copy(ScoredBlock block, int row)
    {
        (int label, double second) = (block.Label(row), 0);
        for (int c = 0; c < block.Clusters; c++)
            second = c == label ? second : Math.Max(second, block.Memberships(c)[row]);
        return new(block.Row(row), label, block.Memberships(label)[row] - second);
    }
}
