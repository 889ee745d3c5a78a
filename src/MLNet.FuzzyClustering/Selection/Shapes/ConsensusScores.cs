namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Our default criterion. Each measure alone errs in a known direction: the silhouette merges neighbors, and the BIC splits whatever
/// is not a round Gaussian. In a product, a count wins only if no measure objects.
/// </summary>
internal static class ConsensusScores
{
    // A factor is never taken below this share of its best value, so that where it is 0 or negative the others still rank the counts.
    private const double LeastShare = 0.02;

    // Bounds on the merge cost and the split gain, which are 0 or unbounded for repeated rows.
    private const double LeastChange = 1e-3, LargestChange = 1e4;

    // Each further cluster must earn about 5%, as every measure of fit drifts upward on data with fine structure.
    private const double CostOfCluster = 0.05;

    // Round Gaussians have a dispersion within this of 1, and merging two of them costs several times what splitting one gains.
    private const double DispersionTolerance = 0.3, LeastElbow = 3;

    // Up to this share, a cut parts the two halves of one long Gaussian.
    private const double HalvesOfOne = 0.69;

    // A silhouette within this share of the best is level with it.
    private const double LevelSilhouette = 0.97;

    /// <summary>
    /// Whether the data has more clusters than the last count. Real data has some cluster that is plainly two at any count, so either
    /// a quarter of them must be, or the silhouette must not have begun to fall.
    /// </summary>
    public static bool WantsMore(IReadOnlyDictionary<int, PartitionShape> shapes, int last) =>
        shapes.TryGetValue(last, out var shape) && shape.DoubleClusters > 0 && shape.HasRowsForMore
        && (4 * shape.DoubleClusters >= last || shape.Silhouette >= LevelSilhouette * shapes.Values.Max(other => other.Silhouette));

    /// <summary>For each count, a score up to 1, which the best has.</summary>
    /// <param name="shapes">The candidates by their counts, which are 2 or more.</param>
    /// <param name="last">The largest count that was fitted, whether or not it is a candidate.</param>
    /// <param name="gaussianCount">The count at which the clusters are round Gaussians, if any. It then wins outright.</param>
    public static Dictionary<int, double> Of(IReadOnlyDictionary<int, PartitionShape> shapes, int last, out int? gaussianCount)
    {
        gaussianCount = null;
        if (shapes.Count == 0)
            return [];

        // Where its model is true the BIC is the sharpest measure there is. At the end of the range it may only be still falling.
        var (count, shape) = shapes.MaxBy(entry => entry.Value.BicGain);
        double bestGain = shape.BicGain;
        if (bestGain > 0 && count < last && Math.Abs(shape.Dispersion - 1) < DispersionTolerance
            && shape.MergeCost > LeastElbow * shape.SplitGain && shape.WeakestShare > HalvesOfOne)
        {
            gaussianCount = count;
            return shapes.ToDictionary(entry => entry.Key, entry => Share(entry.Value.BicGain, bestGain));
        }

        double bestSilhouette = shapes.Values.Max(other => other.Silhouette);
        int first = shapes.Keys.Min();
        var scores = shapes.ToDictionary(
            entry => entry.Key,
            entry => Share(entry.Value.Silhouette, bestSilhouette) * Share(entry.Value.BicGain, bestGain)
                * Math.Pow(Bounded(entry.Value.MergeCost), 0.125) / Math.Pow(Bounded(entry.Value.SplitGain), 0.25)
                * Math.Exp(-CostOfCluster * (entry.Key - first)));
        double best = scores.Values.Max();
        return scores.ToDictionary(entry => entry.Key, entry => entry.Value / best);
    }

    private static double Share(double value, double best) => best > 0 ? Math.Max(value / best, LeastShare) : 1;

    private static double Bounded(double change) => Math.Clamp(change, LeastChange, LargestChange);
}
