namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>What a sample keeps of a scored row.</summary>
/// <param name="Features">A missing value is NaN.</param>
/// <param name="Label">The cluster of the largest membership, from 0.</param>
/// <param name="Gap">The largest membership less the next.</param>
internal sealed record LabeledPoint(double[] Features, int Label, double Gap)
{
    /// <summary>Offers each row of the block to the sample.</summary>
    public static void Offer(ScoredBlock block, ScoredRows rows, PrioritySample<LabeledPoint> sample, bool completeOnly)
    {
        int i = 0;
        var copy = () =>
        {
            var features = new double[rows.Dimensions];
            block.CopyFeatures(i, features);
            (int label, double second) = (block.Label(i), 0);
            for (int c = 0; c < rows.Clusters; c++)
                second = c == label ? second : Math.Max(second, block.Memberships(c)[i]);
            return new LabeledPoint(features, label, block.Memberships(label)[i] - second);
        };
        for (; i < block.Count; i++)
        {
            if (!completeOnly || block.IsComplete(i))
                sample.Offer(block.Weights[i], copy);
        }
    }
}
