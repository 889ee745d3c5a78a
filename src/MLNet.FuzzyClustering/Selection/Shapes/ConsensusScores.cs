namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Our default criterion. Each measure alone errs in a known direction: the BIC splits whatever is not a round Gaussian, and separation
/// merges neighbors. In a product, a count wins only if no measure objects.
/// </summary>
internal static class ConsensusScores
{
    // A factor is never taken below this share of its best value, so that where it is 0 or negative the others still rank the counts.
    private const double LeastShare = 0.02;

    // The split gain is 0 for clusters that are each one repeated row.
    private const double LeastSplitGain = 1e-3;

    // Each cluster that overlaps a neighbor has to earn about 5%.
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

        return Balance(shapes);
    }

    /// <summary>
    /// The product of the measures, as a share of the best. Every measure of fit drifts upward as one blob is cut ever finer, so a
    /// count is penalized as far as its clusters overlap. Separate clusters cost nothing, however many they are.
    /// </summary>
    public static Dictionary<int, double> Balance(IReadOnlyDictionary<int, PartitionShape> shapes)
    {
        var (bestGain, bestSilhouette) = (shapes.Values.Max(shape => shape.BicGain), shapes.Values.Max(shape => shape.Silhouette));
        double Score(int count, PartitionShape shape)
        {
            double fit = Share(shape.BicGain, bestGain) * Division(shape) / Math.Max(shape.SplitGain, LeastSplitGain);
            double apart = Math.Pow(shape.Separation / (1 + shape.Separation), 2.5) * Math.Sqrt(Share(shape.Silhouette, bestSilhouette));
            double alike = Math.Pow(Math.Max(shape.Evenness, LeastShare), 0.75) / Math.Sqrt(Math.Max(shape.Dispersion, 1));
            return fit * apart * alike * Math.Exp(-CostOfCluster * count * shape.Overlap);
        }

        var scores = shapes.ToDictionary(entry => entry.Key, entry => Score(entry.Key, entry.Value));
        double best = scores.Values.Max();
        return scores.ToDictionary(entry => entry.Key, entry => entry.Value / best);
    }

    /// <summary>Parting a few rows from all the others gives every row a fine separation, and yet divides next to nothing.</summary>
    private static double Division(PartitionShape shape) => Math.Clamp(2 * (1 - shape.LargestShare), 0.25, 1);

    private static double Share(double value, double best) => best > 0 ? Math.Max(value / best, LeastShare) : 1;
}
