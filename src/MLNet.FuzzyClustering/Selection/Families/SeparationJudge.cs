using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>
/// Puts models of every family on one scale. It joins the clusters that no valley in the density separates, rewards the information in
/// the groups that are left, and charges for the rest. Unlike a likelihood, that does not favor a model for fitting skew or tails, and
/// unlike a silhouette it does not favor round clusters.
/// </summary>
/// <param name="rows">The shared sample (rows x features), as the models take it.</param>
/// <param name="points">The same rows in working units.</param>
/// <param name="counts">The number of observations that each row stands for as evidence.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class SeparationJudge(Matrix rows, Matrix points, double[] counts, CancellationToken cancellation)
{
    // Information that no valley supports costs this multiple of what supported information earns.
    private const double UnsupportedCost = 2;

    // Two clusters are laid on a line on which their medians are 0 and 1. Windows of this half width at those are compared with the
    // emptiest of the windows between.
    private const double HalfWidth = 1.0 / 6;
    private static readonly double[] ValleyPlaces = [0.35, 0.5, 0.65];

    // A valley has at most this share of the lower peak, and lies this many standard deviations of a count below it.
    private const double LargestValleyRatio = 0.5, LeastEvidence = 2;

    // A full covariance of fewer rows for each feature than this fits them so closely that they seem to stand apart.
    private const double FullRowsPerFeature = 4;

    // Any mixture can find a chance dip beside a cluster of fewer rows than this, so only a wide, empty gap counts there.
    private const double FewestMixtureRows = 20;

    // Clusters that are known to be round Gaussians are real even if they overlap, as long as their valleys average below this ratio.
    private const double LargestMeanRatioOfGaussians = 0.75;

    // A cluster with less than this share of the rows, and less than this share of an average cluster, has too few to show a valley. It
    // is not held against the model.
    private const double SmallShare = 0.02, SmallShareOfAverage = 0.1;

    // A model that spends a cluster on fewer rows than this loses a little more than the margin by which a rival has to win.
    private const double FewestRows = 4, OutlierClusterCost = 1.5 * CandidateChoice.Margin;

    // A model is charged for the share of the rows that it puts on the wrong side of a graph's valleys, beyond what good fits differ by.
    private const double CrossingCost = 3, FreeCrossingShare = 0.03;

    private readonly double _total = counts.Sum();

    // Each row's cluster in a graph model whose borders are all valleys, or null if there is no such model.
    private int[]? _graphLabels;

    /// <summary>Judges a round or elliptical model, by the valleys along the direction that best tells each two clusters apart.</summary>
    /// <param name="family">The model's family.</param>
    /// <param name="model">The model.</param>
    /// <param name="areRoundGaussians">Whether a sweep has found that the clusters are round Gaussians of one spread.</param>
    public ClusteringCandidate JudgeConvex(ClusterFamilies family, FuzzyClusteringModel model, bool areRoundGaussians = false)
    {
        int[][] members = Assign(model);
        double[] shares = GetShares(members), worstRatios = new double[members.Length];
        double[][] means = Array.ConvertAll(members, GetMean);
        int[] large = [.. Enumerable.Range(0, members.Length)
            .Where(c => shares[c] >= Math.Min(SmallShare, SmallShareOfAverage / members.Length))];
        double fewestRows = model is MixtureModel { CovarianceType: CovarianceType.Full } ? FullRowsPerFeature * (points.Columns + 1) : 0;
        List<(int, int)> joined = [];
        foreach (var (first, second) in large.SelectMany(first => large.Where(second => second > first), ValueTuple.Create))
        {
            cancellation.ThrowIfCancellationRequested();
            double[] direction = [.. means[second].Zip(means[first], (to, from) => to - from)];
            direction = (model as MixtureModel)?.Discriminate(first, second, direction) ?? direction;
            var (peak, between) =
                CountWindows(Project(members[first], means[first], direction), Project(members[second], means[second], direction));
            double valley = between.Min(), smaller = Math.Min(shares[first], shares[second]) * _total;
            double ratio = (valley + 1) / (peak + 1);
            (worstRatios[first], worstRatios[second]) = (Math.Max(worstRatios[first], ratio), Math.Max(worstRatios[second], ratio));
            double evidence = Math.Sqrt(2) * (Math.Sqrt(peak) - Math.Sqrt(valley));
            bool mayBeOverfitted = smaller < fewestRows || (model is MixtureModel && smaller < FewestMixtureRows && between.Max() > 0);
            if (ratio > LargestValleyRatio || evidence < LeastEvidence || mayBeOverfitted)
                joined.Add((first, second));
        }

        bool areAllReal = areRoundGaussians && RowMath.Dot(worstRatios, shares) <= LargestMeanRatioOfGaussians;
        double charge = CrossingCost * Math.Max(FindCrossingShare(members) - FreeCrossingShare, 0);
        return Describe(family, model, shares, areAllReal ? [] : joined, charge);
    }

    /// <summary>
    /// Judges a graph model, which has tested its own curved borders and has warned of the doubtful ones. If there are none, the models
    /// that are judged later are held to its valleys.
    /// </summary>
    public ClusteringCandidate JudgeGraph(FuzzyGraphClusteringModel model)
    {
        var doubtful = model.Summary.Diagnostics.Where(warning => warning.Code == DiagnosticCode.ClustersOverlap)
            .SelectMany(warning => warning.Clusters, (warning, label) => (warning.Clusters[0] - 1, label - 1)).ToList();
        int[][] members = Assign(model);
        if (doubtful is [])
        {
            _graphLabels = new int[rows.Rows];
            foreach (var (c, cluster) in members.Index())
                Array.ForEach(cluster, row => _graphLabels[row] = c);
        }

        return Describe(ClusterFamilies.Graph, model, GetShares(members), doubtful, charge: 0);
    }

    /// <summary>Returns the number of a model's clusters that have more than a few rows.</summary>
    public int CountSubstantial(FuzzyClusteringModel model) => GetShares(Assign(model)).Count(share => share * _total >= FewestRows);

    /// <summary>Counts the rows of two projected clusters at their lower peak, and in each of the windows between them.</summary>
    private static (double Peak, double[] Between) CountWindows((double Place, double Count)[] lower, (double Place, double Count)[] upper)
    {
        double start = new WeightedValues(lower).Median, length = new WeightedValues(upper).Median - start;
        double CountAt(double place) => lower.Concat(upper)
            .Where(row => Math.Abs(row.Place - start - (place * length)) <= HalfWidth * Math.Abs(length)).Sum(row => row.Count);
        return (Math.Min(CountAt(0), CountAt(1)), Array.ConvertAll(ValleyPlaces, CountAt));
    }

    private ClusteringCandidate Describe(
        ClusterFamilies family, FuzzyClusteringModel model, double[] shares, IEnumerable<(int First, int Second)> joined, double charge)
    {
        int[] groups = [.. Enumerable.Range(0, shares.Length)];
        foreach (var (first, second) in joined)
            groups.AsSpan().Replace(groups[second], groups[first]);
        double[] groupShares = [.. shares.Zip(groups).GroupBy(each => each.Second, each => each.First).Select(group => group.Sum())];

        // The few rows of an outlier are no group and tell nothing, unless all the clusters are that small.
        double fewest = Math.Min(FewestRows / _total, shares.Max());
        double Entropy(double[] parts) => -parts.Where(share => share >= fewest).Sum(share => share * Math.Log(share));
        double supported = Entropy(groupShares);
        double score = supported - (UnsupportedCost * Math.Max(Entropy(shares) - supported, 0)) - charge
            - (shares.Min() < fewest ? OutlierClusterCost : 0);
        return new(family, shares.Length, (model as MixtureModel)?.CovarianceType, groupShares.Count(share => share >= fewest), score);
    }

    /// <summary>Returns the rows that have their largest membership in each cluster, whatever their degree of noise.</summary>
    private int[][] Assign(FuzzyClusteringModel model)
    {
        float[] memberships = new float[model.NumberOfClusters];
        var byLabel = Enumerable.Range(0, rows.Rows).ToLookup(row =>
        {
            model.GetMemberships(rows[row], memberships);
            return TensorPrimitives.IndexOfMax<float>(memberships);
        });
        return [.. Enumerable.Range(0, memberships.Length).Select(c => byLabel[c].ToArray())];
    }

    /// <summary>Returns the share of the rows that lie in another cluster of the graph than most of their own cluster does.</summary>
    private double FindCrossingShare(int[][] members) => _graphLabels is not { } labels ? 0 : 1 - (members.Sum(cluster =>
        cluster.GroupBy(row => labels[row], row => counts[row]).Select(part => part.Sum()).DefaultIfEmpty().Max()) / _total);

    private double[] GetShares(int[][] members) => Array.ConvertAll(members, cluster => cluster.Sum(row => counts[row]) / _total);

    /// <summary>Returns the mean of the values that the rows have in each feature, or 0 where they have none.</summary>
    private double[] GetMean(int[] members)
    {
        double[] sums = new double[points.Columns], totals = new double[points.Columns];
        foreach (int row in members)
        {
            for (int j = 0; j < sums.Length; j++)
            {
                if (!double.IsNaN(points[row][j]))
                    (sums[j], totals[j]) = (sums[j] + (counts[row] * points[row][j]), totals[j] + counts[row]);
            }
        }

        return [.. sums.Zip(totals, (sum, total) => total > 0 ? sum / total : 0)];
    }

    /// <summary>Projects a cluster's rows on a direction. A missing value is taken to be the cluster's mean.</summary>
    private (double Place, double Count)[] Project(int[] members, double[] mean, double[] direction) => Array.ConvertAll(members, row =>
    {
        double place = RowMath.Dot(points[row], direction);
        if (double.IsNaN(place))
            place = direction.Select((factor, j) => factor * (double.IsNaN(points[row][j]) ? mean[j] : points[row][j])).Sum();
        return (place, counts[row]);
    });
}
