namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Geometric measures of a hard partition of a <see cref="ShapeSample"/>, from which <see cref="ConsensusScores"/> rates the number of
/// clusters. They use only the labels, so none depends on the fuzzifier or on the kind of model. Scatter means the weighted sum of the
/// rows' squared distances to their mean.
/// </summary>
internal sealed class PartitionShape
{
    // The scatter within the clusters is raised to at least this fraction of the total scatter. That keeps the likelihood finite when each
    // cluster is one repeated row.
    private const double MinimumRelativeScatter = 1e-15;

    // A cluster is bimodal if splitting it explains this fraction of the scatter along the split direction, and each half has at least this
    // many rows.
    private const double BimodalShare = 0.85;
    private const int MinimumRowsPerHalf = 10;

    // At this silhouette a row is four times as far from the next cluster as from its own.
    private const double FarSilhouette = 0.75;

    // A partition with this much overlap or more is seldom the true one.
    private const double HighOverlap = 0.4;

    private const int DistinctRowsPerCluster = 10;

    // These separations are in standard deviations. For comparison, the two halves of one Gaussian are 2.65 apart, and the pieces of
    // partitioned uniform noise are up to 3.8 apart.
    private const double BaselineSeparation = 2.5, MinimumSeparation = 2.7, TouchingSeparation = 3, ClearSeparation = 4.1,
        MaximumSeparation = 5.5;

    /// <param name="sample">The rows, which must not all be equal.</param>
    /// <param name="labels">The cluster of each row of the sample.</param>
    /// <param name="count">The number of clusters, of which some may have no row in the sample.</param>
    public PartitionShape(ShapeSample sample, int[] labels, int count)
    {
        var (totalWeight, dimensions) = (sample.TotalWeight, sample.Rows.Columns);
        var members = Enumerable.Range(0, labels.Length).GroupBy(i => labels[i]).ToList();
        var indices = members.Index().ToDictionary(group => group.Item.Key, group => group.Index);
        ClusterMoments[] clusters = [.. members.Select(group => ClusterMoments.Of(new(sample.Rows, [.. group], sample.Weights)))];
        double scatter = Math.Max(clusters.Sum(cluster => cluster.Scatter), MinimumRelativeScatter * sample.Scatter);
        var sums = new PartitionSums(sample, Array.ConvertAll(labels, label => indices[label]), clusters, Variance(scatter, count));

        double wholeVariance = Variance(sample.Scatter, clusterCount: 1), bic = Bic(sums.LogLikelihood, count);
        double wholeLikelihood =
            -0.5 * ((totalWeight * dimensions * Math.Log(Math.Tau * wholeVariance)) + (sample.Scatter / wholeVariance));

        // The added term converts the BIC from the sample's working units to the user's units.
        SphericalBic = bic + (2 * totalWeight * dimensions * sample.LengthExponent * Math.Log(2));
        BicGain = Bic(wholeLikelihood, clusterCount: 1) - bic;
        Dispersion = ((sums.FourthPowers / scatter / scatter * totalWeight) - 1) * dimensions / 2;

        SplitGain = count * clusters.Max(cluster => cluster.Split.Gain) / scatter;
        BimodalClusters = clusters.Count(IsBimodal);
        HasRowsForMoreClusters = sample.DistinctRows > DistinctRowsPerCluster * count;

        var all = Enumerable.Range(0, clusters.Length);
        if (clusters.Length > 1)
        {
            var (a, b) = all.SelectMany(c => all.Take(c).Select(other => (c, other))).MinBy(pair => sums.MergeCost(pair.c, pair.other));
            double cost = sums.MergeCost(a, b);
            (MergeCost, CheapestMergeExplainedShare) = (count * cost / scatter, cost / (cost + sums.ScatterAlongGap(a, b)));
        }

        LargestClusterShare = clusters.Max(cluster => cluster.Weight) / totalWeight;
        Silhouette = Mean(sums.Silhouette);
        SilhouetteEvenness = Silhouette > 0 ? 1 / (1 + (4 * Mean(c => Math.Pow((sums.Silhouette(c) / Silhouette) - 1, 2)))) : 0;
        double[] nearest =
            [.. all.Select(c => all.Where(other => other != c).Select(other => sums.Separation(c, other)).DefaultIfEmpty().Min())];
        Separation = Mean(c => Math.Clamp(nearest[c], MinimumSeparation, MaximumSeparation)) - BaselineSeparation;
        Overlap = Mean(c => Math.Clamp((ClearSeparation - nearest[c]) / (ClearSeparation - TouchingSeparation), 0, 1));
        double Mean(Func<int, double> value) => all.Sum(c => clusters[c].Weight * value(c)) / totalWeight;
        double Variance(double sum, int clusterCount) => sum / Math.Max(totalWeight - clusterCount, 1) / dimensions;
        double Bic(double likelihood, int clusterCount) => (clusterCount * (dimensions + 1.0) * Math.Log(totalWeight)) - (2 * likelihood);
    }

    /// <summary>
    /// The BIC of a mixture of round Gaussians with one variance, with the clusters' means and weights. It is computed for the user's
    /// units, and smaller is better.
    /// </summary>
    public double SphericalBic { get; }

    /// <summary>How far <see cref="SphericalBic"/> is below that of a single cluster.</summary>
    public double BicGain { get; }

    /// <summary>The mean silhouette.</summary>
    public double Silhouette { get; }

    /// <summary>
    /// 1/(1 + 4v²), where v is the coefficient of variation of the clusters' silhouettes. It is low where tight clusters have been
    /// carved out of a diffuse remainder, which every other measure rewards.
    /// </summary>
    public double SilhouetteEvenness { get; }

    /// <summary>
    /// The weighted mean over the clusters of the distance to the nearest other cluster, in standard deviations, minus about the distance
    /// between the halves of one cluster. It ranges from 0.2 to 3. Unlike a silhouette, it means the same for any number of features.
    /// </summary>
    public double Separation { get; }

    /// <summary>
    /// The fraction of the weight that is in clusters that overlap a neighbor. A cluster whose separation is between
    /// <see cref="TouchingSeparation"/> and <see cref="ClearSeparation"/> counts in part.
    /// </summary>
    public double Overlap { get; }

    /// <summary>The largest cluster's share of the weight.</summary>
    public double LargestClusterShare { get; }

    /// <summary>The most scatter that splitting one cluster removes, as a share of the mean scatter of a cluster.</summary>
    public double SplitGain { get; }

    /// <summary>The least scatter that merging two clusters adds, as a share of the mean scatter of a cluster.</summary>
    public double MergeCost { get; }

    /// <summary>
    /// For the two clusters that cost least to merge, the fraction of the scatter along the line between their means that their gap
    /// explains. It is defined as <see cref="Bisection.ExplainedShare"/> is.
    /// </summary>
    public double CheapestMergeExplainedShare { get; }

    /// <summary>
    /// The variance of the rows' squared distances to their cluster means, divided by the variance that round Gaussians of equal spread
    /// would give.
    /// </summary>
    public double Dispersion { get; }

    /// <summary>The number of clusters that are clearly bimodal, so that each looks like two clusters.</summary>
    public int BimodalClusters { get; }

    /// <summary>Whether the clusters are so far apart that their gaps could hide finer clusters from the other measures.</summary>
    public bool IsFarApart => Silhouette >= FarSilhouette;

    /// <summary>Whether the clusters are further apart than any pieces of one blob, or of uniform noise, would be.</summary>
    public bool IsSeparated => IsFarApart || (BicGain > 0 && Separation + BaselineSeparation >= ClearSeparation);

    /// <summary>Whether many of the rows are in clusters with no gap to a neighbor.</summary>
    public bool HasHighOverlap => Overlap >= HighOverlap;

    /// <summary>Whether the sample has enough distinct rows for more clusters to be told apart from repeats of single rows.</summary>
    public bool HasRowsForMoreClusters { get; }

    /// <summary>
    /// Whether a cluster splits clearly in two. With many features any small set of rows falls into two distant halves, so the threshold
    /// rises with the ratio of features to rows.
    /// </summary>
    private static bool IsBimodal(ClusterMoments cluster) => cluster.Split.RowsInSmallerHalf >= MinimumRowsPerHalf
        && 1 - cluster.Split.ExplainedShare < (1 - BimodalShare) / (1 + (cluster.Mean.Length / cluster.EffectiveRows));
}
