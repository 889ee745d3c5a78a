namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Computes the consensus, which is this library's default criterion, for <see cref="Sweeps.Criteria"/> and <see cref="CountSurvey"/>. Each
/// measure alone errs in a known direction: the BIC splits whatever is not a round Gaussian, and separation merges neighbors. The score is
/// a product of the measures, so a count wins only if none of them rates it poorly.
/// </summary>
internal static class ConsensusScores
{
    // A factor is raised to at least this fraction of its best value, so that where it is 0 or negative the others still rank the counts.
    private const double MinimumRelativeFactor = 0.02;

    // The score is divided by the split gain, which is 0 if each cluster is one repeated row. It is raised to at least this.
    private const double MinimumSplitGain = 1e-3;

    // Each cluster that overlaps a neighbor lowers the score by about 5%.
    private const double OverlapPenaltyPerCluster = 0.05;

    // Round Gaussians have a dispersion within this tolerance of 1, and merging two of them adds several times as much scatter as splitting
    // one removes.
    private const double DispersionTolerance = 0.3, MinimumMergeToSplitRatio = 3;

    // If the gap between two clusters explains no more than this fraction of the scatter along it, they are halves of one long Gaussian.
    private const double SingleGaussianShare = 0.69;

    // A silhouette of at least this fraction of the best counts as equal to the best.
    private const double NearBestSilhouetteRatio = 0.97;

    /// <summary>
    /// Whether the data appears to have more clusters than the largest count tried. Real data has some clearly bimodal cluster at any
    /// count, so one is not enough: either a quarter of the clusters must be bimodal, or the silhouette must not have begun to fall.
    /// </summary>
    public static bool SuggestsMoreClusters(IReadOnlyDictionary<int, PartitionShape> shapes, int last) =>
        shapes.TryGetValue(last, out var shape) && shape.BimodalClusters > 0 && shape.HasRowsForMoreClusters
        && (4 * shape.BimodalClusters >= last
            || shape.Silhouette >= NearBestSilhouetteRatio * shapes.Values.Max(other => other.Silhouette));

    /// <summary>Returns the score of each count. The best count has a score of 1.</summary>
    /// <param name="shapes">The candidate partitions by their counts, which are 2 or more.</param>
    /// <param name="last">The largest count that was fitted, whether or not it is a candidate.</param>
    /// <param name="gaussianCount">
    /// The count at which the clusters are round Gaussians, or null if there is none. That count wins, and the scores then come from the
    /// BIC alone.
    /// </param>
    public static Dictionary<int, double> Of(IReadOnlyDictionary<int, PartitionShape> shapes, int last, out int? gaussianCount)
    {
        gaussianCount = null;
        if (shapes.Count == 0)
            return [];

        // If the clusters really are round Gaussians, the BIC is the most accurate measure. A minimum at the last count is not trusted,
        // because the BIC may still be falling there.
        var (count, shape) = shapes.MaxBy(entry => entry.Value.BicGain);
        double bestGain = shape.BicGain;
        if (bestGain > 0 && count < last && Math.Abs(shape.Dispersion - 1) < DispersionTolerance
            && shape.MergeCost > MinimumMergeToSplitRatio * shape.SplitGain && shape.CheapestMergeExplainedShare > SingleGaussianShare)
        {
            gaussianCount = count;
            return shapes.ToDictionary(entry => entry.Key, entry => RelativeToBest(entry.Value.BicGain, bestGain));
        }

        return ProductScores(shapes);
    }

    /// <summary>
    /// Returns the product of the measures for each count, as a fraction of the best product. Every measure of fit drifts upward as one
    /// blob is cut ever finer, so a count is penalized to the extent that its clusters overlap. Separate clusters are not penalized,
    /// however many there are.
    /// </summary>
    public static Dictionary<int, double> ProductScores(IReadOnlyDictionary<int, PartitionShape> shapes)
    {
        var (bestGain, bestSilhouette) = (shapes.Values.Max(shape => shape.BicGain), shapes.Values.Max(shape => shape.Silhouette));
        double Score(int count, PartitionShape shape)
        {
            double fit = RelativeToBest(shape.BicGain, bestGain) * SizeBalance(shape) / Math.Max(shape.SplitGain, MinimumSplitGain);
            double separation =
                Math.Pow(shape.Separation / (1 + shape.Separation), 2.5) * Math.Sqrt(RelativeToBest(shape.Silhouette, bestSilhouette));
            double homogeneity =
                Math.Pow(Math.Max(shape.SilhouetteEvenness, MinimumRelativeFactor), 0.75) / Math.Sqrt(Math.Max(shape.Dispersion, 1));
            return fit * separation * homogeneity * Math.Exp(-OverlapPenaltyPerCluster * count * shape.Overlap);
        }

        var scores = shapes.ToDictionary(entry => entry.Key, entry => Score(entry.Key, entry.Value));
        double best = scores.Values.Max();
        return scores.ToDictionary(entry => entry.Key, entry => entry.Value / best);
    }

    /// <summary>
    /// Returns the factor that penalizes a partition whose largest cluster holds most of the weight. Splitting a few rows off from all the
    /// others gives every row a good separation, yet hardly divides the data.
    /// </summary>
    private static double SizeBalance(PartitionShape shape) => Math.Clamp(2 * (1 - shape.LargestClusterShare), 0.25, 1);

    private static double RelativeToBest(double value, double best) => best > 0 ? Math.Max(value / best, MinimumRelativeFactor) : 1;
}
