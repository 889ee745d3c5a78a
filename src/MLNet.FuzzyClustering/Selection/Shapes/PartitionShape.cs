namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// What the labels of a partition say about its number of clusters. None of it depends on the fuzzifier, or on the kind of model.
/// </summary>
internal sealed class PartitionShape
{
    // Keeps the likelihood finite when each cluster is one repeated row.
    private const double LeastScatter = 1e-15;

    // A cut shows two clusters if this share of the scatter along it lies between halves of at least this many rows.
    private const double ShareOfTwo = 0.85;
    private const int SmallestHalf = 10;

    // At this silhouette a row is four times as far from the next cluster as from its own.
    private const double FarSilhouette = 0.75;

    // From this overlap on, a partition is seldom the true one.
    private const double DoubtfulOverlap = 0.4;

    private const int DistinctRowsPerCluster = 10;

    // Separations in standard deviations. The two halves of one Gaussian have 2.65, and the cells of uniform noise up to 3.8.
    private const double NoSeparation = 2.5, LeastSeparation = 2.7, Touching = 3, ClearSeparation = 4.1, FullSeparation = 5.5;

    /// <param name="sample">Its rows are not all alike.</param>
    /// <param name="labels">Each row's cluster.</param>
    /// <param name="count">The number of clusters, of which some may have no row in the sample.</param>
    public PartitionShape(ShapeSample sample, int[] labels, int count)
    {
        var (rows, dimensions) = (sample.TotalWeight, sample.Rows.Columns);
        var members = Enumerable.Range(0, labels.Length).GroupBy(i => labels[i]).ToList();
        var indices = members.Index().ToDictionary(group => group.Item.Key, group => group.Index);
        ClusterMoments[] clusters = [.. members.Select(group => ClusterMoments.Of(new(sample.Rows, [.. group], sample.Weights)))];
        double scatter = Math.Max(clusters.Sum(cluster => cluster.Scatter), LeastScatter * sample.Scatter);
        var sums = new PartitionSums(sample, Array.ConvertAll(labels, label => indices[label]), clusters, Variance(scatter, count));

        double wholeVariance = Variance(sample.Scatter, clusterCount: 1), bic = Bic(sums.LogLikelihood, count);
        double wholeLikelihood = -0.5 * ((rows * dimensions * Math.Log(Math.Tau * wholeVariance)) + (sample.Scatter / wholeVariance));
        SphericalBic = bic + (2 * rows * dimensions * sample.LengthExponent * Math.Log(2));
        BicGain = Bic(wholeLikelihood, clusterCount: 1) - bic;
        Dispersion = ((sums.FourthPowers / scatter / scatter * rows) - 1) * dimensions / 2;

        SplitGain = count * clusters.Max(cluster => cluster.Split.Gain) / scatter;
        DoubleClusters = clusters.Count(IsDouble);
        HasRowsForMore = sample.DistinctRows > DistinctRowsPerCluster * count;

        var all = Enumerable.Range(0, clusters.Length);
        if (clusters.Length > 1)
        {
            var (a, b) = all.SelectMany(c => all.Take(c).Select(other => (c, other))).MinBy(pair => sums.MergeCost(pair.c, pair.other));
            double cost = sums.MergeCost(a, b);
            (MergeCost, WeakestShare) = (count * cost / scatter, cost / (cost + sums.ScatterAlongGap(a, b)));
        }

        LargestShare = clusters.Max(cluster => cluster.Weight) / rows;
        Silhouette = Mean(sums.Silhouette);
        Evenness = Silhouette > 0 ? 1 / (1 + (4 * Mean(c => Math.Pow((sums.Silhouette(c) / Silhouette) - 1, 2)))) : 0;
        double[] nearest =
            [.. all.Select(c => all.Where(other => other != c).Select(other => sums.Separation(c, other)).DefaultIfEmpty().Min())];
        Separation = Mean(c => Math.Clamp(nearest[c], LeastSeparation, FullSeparation)) - NoSeparation;
        Overlap = Mean(c => Math.Clamp((ClearSeparation - nearest[c]) / (ClearSeparation - Touching), 0, 1));
        double Mean(Func<int, double> value) => all.Sum(c => clusters[c].Weight * value(c)) / rows;
        double Variance(double sum, int clusterCount) => sum / Math.Max(rows - clusterCount, 1) / dimensions;
        double Bic(double likelihood, int clusterCount) => (clusterCount * (dimensions + 1.0) * Math.Log(rows)) - (2 * likelihood);
    }

    /// <summary>The BIC of a mixture of round Gaussians with one variance, at the clusters' means and sizes. Smaller is better.</summary>
    public double SphericalBic { get; }

    /// <summary>How far <see cref="SphericalBic"/> is below that of a single cluster.</summary>
    public double BicGain { get; }

    /// <summary>The mean silhouette.</summary>
    public double Silhouette { get; }

    /// <summary>
    /// 1/(1 + 4v²), where v is the coefficient of variation of the clusters' silhouettes. It is low where tight clusters have been
    /// carved out of a diffuse remainder, which every other measure rewards.
    /// </summary>
    public double Evenness { get; }

    /// <summary>
    /// By how many standard deviations a cluster is further from its nearest neighbor than the halves of one cluster would be, from 0.2
    /// to 3 and on average over the rows. Unlike a silhouette, it means the same for any number of features.
    /// </summary>
    public double Separation { get; }

    /// <summary>The share of the weight in clusters that run into a neighbor. One between touching and clear counts in part.</summary>
    public double Overlap { get; }

    /// <summary>The largest cluster's share of the weight.</summary>
    public double LargestShare { get; }

    /// <summary>The most scatter that splitting one cluster removes, as a share of the mean scatter of a cluster.</summary>
    public double SplitGain { get; }

    /// <summary>The least scatter that merging two clusters adds, likewise.</summary>
    public double MergeCost { get; }

    /// <summary>The <see cref="Cut.Share"/> of the two clusters that cost least to merge.</summary>
    public double WeakestShare { get; }

    /// <summary>The variance of the rows' squared distances to their means, over what round Gaussians of one size give.</summary>
    public double Dispersion { get; }

    /// <summary>The clusters that are plainly two.</summary>
    public int DoubleClusters { get; }

    /// <summary>Whether the gaps between the clusters could hide finer ones from the measures.</summary>
    public bool IsFarApart => Silhouette >= FarSilhouette;

    /// <summary>Whether the clusters are further apart than any pieces of one blob, or of uniform noise, would be.</summary>
    public bool IsSeparated => IsFarApart || (BicGain > 0 && Separation + NoSeparation >= ClearSeparation);

    /// <summary>Whether many of the rows are in clusters with no gap to a neighbor.</summary>
    public bool RunsTogether => Overlap >= DoubtfulOverlap;

    /// <summary>Whether more clusters could be told from the repeats of single rows.</summary>
    public bool HasRowsForMore { get; }

    /// <summary>With many features any few rows fall into two far halves, so the bar rises with the features for each row.</summary>
    private static bool IsDouble(ClusterMoments cluster) => cluster.Split.SmallerHalf >= SmallestHalf
        && 1 - cluster.Split.Share < (1 - ShareOfTwo) / (1 + (cluster.Mean.Length / cluster.Rows));
}
