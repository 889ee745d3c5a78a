using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>
/// Puts models of every family on one scale. It asks how well the data supports each border between two clusters, rewards the information
/// that supported borders give, and charges for the rest. Unlike a likelihood, that does not favor a model for fitting skew or tails, and
/// unlike a silhouette it does not favor round clusters.
/// </summary>
internal sealed class SeparationJudge(JudgedRows rows, CancellationToken cancellation)
{
    // A full covariance of fewer rows for each feature than this fits them so closely that they seem to stand apart.
    private const double FullRowsPerFeature = 4;

    // Any mixture can find a chance dip beside a cluster of fewer rows than this, so only a wide, empty gap counts there.
    private const double FewestMixtureRows = 20;

    // Clusters that are known to be round Gaussians are real even if they overlap, as long as their valleys average below this ratio.
    private const double LargestMeanRatioOfGaussians = 0.75;

    // Two Gaussians of a mixture need no valley if the products of the rows' memberships in them sum to at most this share of the smaller.
    // That lets in clusters that cross or nest, and keeps out the heavy tails of one cluster.
    private const double LargestOverlapOfGaussians = 0.15;

    // A cluster with less than this share of the rows, and less than this share of an average cluster, has too few to show a valley. It
    // is not held against the model.
    private const double SmallShare = 0.02, SmallShareOfAverage = 0.1;

    // A model is charged for the share of the rows that it puts on the wrong side of a graph's valleys. Unless the graph has found
    // shapes, the share by which good fits differ is free.
    private const double CrossingCost = 3, FreeCrossingShare = 0.03;

    private GraphValleys? _graph;

    /// <summary>Judges a round or elliptical model, by the valleys along the direction that best tells each two clusters apart.</summary>
    /// <param name="family">The model's family.</param>
    /// <param name="model">The model.</param>
    /// <param name="areGaussians">Whether a comparison of counts has found that the model's clusters are Gaussians of its form.</param>
    public Verdict JudgeConvex(ClusterFamilies family, FuzzyClusteringModel model, bool areGaussians = false)
    {
        float[][] memberships = rows.Score(model);
        int[][] members = JudgedRows.Assign(memberships);
        double[] sizes = Array.ConvertAll(members, rows.GetSize), worstRatios = new double[members.Length];
        double[][] means = Array.ConvertAll(members, rows.GetMean);
        var places = _graph is null ? null : Array.ConvertAll(members, _graph.Locate);
        int[] large = [.. Enumerable.Range(0, members.Length)
            .Where(c => sizes[c] / rows.Total >= Math.Min(SmallShare, SmallShareOfAverage / members.Length))];
        var mixture = model as MixtureModel;
        List<Border> byValleys = [], byFit = [];
        foreach (var (first, second) in large.SelectMany(first => large.Where(second => second > first), ValueTuple.Create))
        {
            cancellation.ThrowIfCancellationRequested();
            double[] direction = [.. means[second].Zip(means[first], (to, from) => to - from)];
            direction = mixture?.Discriminate(first, second, direction) ?? direction;
            var valley = new ProjectedValley(
                rows.Project(members[first], means[first], direction), rows.Project(members[second], means[second], direction));
            foreach (int c in (int[])[first, second])
                worstRatios[c] = Math.Max(worstRatios[c], valley.Ratio);

            double smaller = Math.Min(sizes[first], sizes[second]);
            bool mayBeOverfitted = mixture is not null && MayBeOverfitted(mixture, smaller, valley);
            bool isJoint = _graph is { AreOfShapes: true } && places![first].Home == places[second].Home;
            Border border = mayBeOverfitted || isJoint ? new(first, second) : new(first, second, valley.Support, valley.Separates);
            byValleys.Add(border);
            bool areDistinct = areGaussians && !mayBeOverfitted
                && (mixture is null || GetOverlap(memberships, first, second) <= LargestOverlapOfGaussians * smaller);
            if (!areDistinct)
                byFit.Add(border);
        }

        bool trustsFit = mixture is not null || RowMath.Dot(worstRatios, sizes) <= LargestMeanRatioOfGaussians * rows.Total;
        var borders = trustsFit ? byFit : byValleys;

        // A graph can see a neck where Gaussians cross, so a mixture of Gaussians has to answer only to clusters that wind.
        double crossing = places?.Sum(place => place.Crossing) / rows.Total ?? 0;
        double charged = mixture is not null && areGaussians && _graph is { AreWinding: false } ? 0
            : _graph is { AreOfShapes: true } ? crossing
            : Math.Max(crossing - FreeCrossingShare, 0);
        int groups = PartitionScore.CountGroups(sizes, borders);
        return new(
            new(family, sizes.Length, mixture?.CovarianceType, groups, PartitionScore.Of(sizes, borders) - (CrossingCost * charged)),
            PartitionScore.CountSubstantial(sizes), RestsOnFit: groups > PartitionScore.CountGroups(sizes, byValleys));
    }

    /// <summary>
    /// Judges a graph model, which has tested its own curved borders and has warned of the doubtful ones. If there are none, the models
    /// that are judged later are held to its valleys.
    /// </summary>
    public Verdict JudgeGraph(FuzzyGraphClusteringModel model)
    {
        var doubtful = model.Summary.Diagnostics.Where(warning => warning.Code == DiagnosticCode.ClustersOverlap)
            .SelectMany(warning => warning.Clusters, (warning, label) => new Border(warning.Clusters[0] - 1, label - 1)).ToList();
        float[][] memberships = rows.Score(model);
        _graph = doubtful is [] ? new(rows, memberships, cancellation) : null;
        double[] sizes = Array.ConvertAll(JudgedRows.Assign(memberships), rows.GetSize);
        var (groups, score) = (PartitionScore.CountGroups(sizes, doubtful), PartitionScore.Of(sizes, doubtful));
        return new(
            new(ClusterFamilies.Graph, sizes.Length, covarianceType: null, groups, score), PartitionScore.CountSubstantial(sizes),
            RestsOnFit: false);
    }

    private bool MayBeOverfitted(MixtureModel model, double size, ProjectedValley valley) =>
        (model.CovarianceType == CovarianceType.Full && size < FullRowsPerFeature * (rows.Dimensions + 1))
        || (size < FewestMixtureRows && !valley.IsWideGap);

    private double GetOverlap(float[][] memberships, int first, int second) =>
        memberships.Zip(rows.Counts, (degrees, count) => count * degrees[first] * degrees[second]).Sum();
}

/// <summary>What <see cref="SeparationJudge"/> has found about a model.</summary>
/// <param name="Description">The figures that the user gets.</param>
/// <param name="SubstantialClusters">The number of the model's clusters that have more than a few rows.</param>
/// <param name="RestsOnFit">Whether some clusters count as separate because they are Gaussians, although no valley parts them.</param>
internal sealed record Verdict(ClusteringCandidate Description, int SubstantialClusters, bool RestsOnFit);
