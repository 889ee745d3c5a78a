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

    // A cluster with less than this share of the rows, and less than this share of an average cluster, has too few to show a valley. It
    // is not held against the model.
    private const double SmallShare = 0.02, SmallShareOfAverage = 0.1;

    // A model pays this multiple of the share of the rows that it puts across a graph's valleys. Two good fits differ by up to the free
    // share, so that much is not charged unless the graph has found shapes.
    private const double CrossingCost = 3, FreeCrossingShare = 0.03;

    // It takes at least this many Gaussians to trace a curve that winds around another.
    private const int PiecesOfCurve = 3;

    private GraphValleys? _graph;

    /// <summary>Judges a round or elliptical model, by the valleys along the direction that best tells each two clusters apart.</summary>
    /// <param name="family">The model's family.</param>
    /// <param name="model">The model.</param>
    /// <param name="areGaussians">Whether a comparison of counts has found that the model's clusters are Gaussians of its form.</param>
    public Verdict JudgeConvex(ClusterFamilies family, FuzzyClusteringModel model, bool areGaussians = false)
    {
        var (partition, mixture) = (new SamplePartition(rows, model), model as MixtureModel);
        double[] sizes = partition.Sizes, worstRatios = new double[sizes.Length];
        var places = _graph is null ? [] : Array.ConvertAll(partition.Members, _graph.Locate);
        int[] homes = Array.ConvertAll(places, place => place.Home);
        var overlap = new GaussianOverlap(partition);
        areGaussians = areGaussians && (mixture is null || !overlap.HasTailCluster(mixture));

        // The second list leaves out the borders between distinct Gaussians, which gives them full support.
        List<Border> byValleys = [], byFit = [];
        foreach (var (first, second) in ListPairsToTest(sizes))
        {
            cancellation.ThrowIfCancellationRequested();
            var (valley, mayBeOverfitted, isJoint) = Examine(partition, mixture, homes, first, second);
            foreach (int c in (int[])[first, second])
                worstRatios[c] = Math.Max(worstRatios[c], valley.Ratio);
            Border border = mayBeOverfitted || isJoint ? new(first, second) : new(first, second, valley.Support, valley.Separates);
            byValleys.Add(border);

            // The BIC of a mixture that traces curves can have an elbow by chance, where the fits before and after it are poor ones.
            bool tracesCurve = isJoint && _graph!.AreWinding && !valley.HasGap && homes.AsSpan().Count(homes[first]) >= PiecesOfCurve;
            bool areDistinct = areGaussians && !mayBeOverfitted
                && (mixture is null || (!tracesCurve && overlap.AreDistinct(first, second)));
            if (!areDistinct)
                byFit.Add(border);
        }

        bool trustsFit = mixture is not null || RowMath.Dot(worstRatios, sizes) <= LargestMeanRatioOfGaussians * rows.Total;
        var borders = trustsFit ? byFit : byValleys;
        int groups = PartitionScore.CountGroups(sizes, borders);
        double charge = ChargeForCrossing(places.Sum(place => place.Crossing) / rows.Total, mixture is not null && areGaussians);
        return new(
            new(family, sizes.Length, mixture?.CovarianceType, groups, PartitionScore.Of(sizes, borders) - charge),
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
        var partition = new SamplePartition(rows, model);
        _graph = doubtful is [] ? new(partition, cancellation) : null;
        double[] sizes = partition.Sizes;
        var (groups, score) = (PartitionScore.CountGroups(sizes, doubtful), PartitionScore.Of(sizes, doubtful));
        return new(
            new(ClusterFamilies.Graph, sizes.Length, covarianceType: null, groups, score), PartitionScore.CountSubstantial(sizes),
            RestsOnFit: false);
    }

    private IEnumerable<(int First, int Second)> ListPairsToTest(double[] sizes)
    {
        int[] large = [.. Enumerable.Range(0, sizes.Length)
            .Where(c => sizes[c] / rows.Total >= Math.Min(SmallShare, SmallShareOfAverage / sizes.Length))];
        return large.SelectMany(first => large.Where(second => second > first), ValueTuple.Create);
    }

    /// <summary>
    /// Finds the valley between two clusters, and two reasons to distrust it: that a mixture may be overfitted, and that the border is only
    /// the joint of two pieces of one shape. <paramref name="homes"/> has the graph's cluster in which each cluster mostly lies.
    /// </summary>
    private (ProjectedValley Valley, bool MayBeOverfitted, bool IsJoint) Examine(
        SamplePartition partition, MixtureModel? mixture, int[] homes, int first, int second)
    {
        double[] difference = partition.GetDifference(first, second);
        double[] discriminant = mixture?.Discriminate(first, second, difference) ?? difference;
        var valley = partition.FindValley(first, second, discriminant);
        double smaller = Math.Min(partition.Sizes[first], partition.Sizes[second]);

        // A graph also joins separate clusters if they have very few rows. Unlike pieces of a shape, those have a gap between their means.
        bool isJoint = _graph is { AreShapes: true } && homes[first] == homes[second]
            && !(mixture is null ? valley : partition.FindValley(first, second, difference)).HasGap;
        return (valley, mixture is not null && MayBeOverfitted(mixture, smaller, discriminant, valley), isJoint);
    }

    /// <summary>Returns what a model pays for the share of the rows that it puts on the wrong side of the graph's valleys.</summary>
    private double ChargeForCrossing(double share, bool isMixtureOfGaussians) => CrossingCost * _graph switch
    {
        // A graph can see a neck where two Gaussians cross, so such a mixture pays only if the graph's clusters wind around each other.
        { AreWinding: false } when isMixtureOfGaussians => 0,
        { AreShapes: true } => share,
        _ => Math.Max(share - FreeCrossingShare, 0),
    };

    /// <summary>
    /// Whether a mixture may have made a border by fitting too few rows, or by fitting the separate values of a rounded feature. In the
    /// second case one step of the feature moves a row further along the discriminant than a window is wide.
    /// </summary>
    private bool MayBeOverfitted(MixtureModel model, double size, double[] discriminant, ProjectedValley valley) =>
        (model.CovarianceType == CovarianceType.Full && size < FullRowsPerFeature * (rows.Dimensions + 1))
        || (size < FewestMixtureRows && !valley.IsWideGap)
        || discriminant.Zip(rows.Steps, (factor, step) => Math.Abs(factor * step)).Max() > valley.WindowWidth;
}

/// <summary>What <see cref="SeparationJudge"/> has found about a model.</summary>
/// <param name="Description">The figures that the user gets.</param>
/// <param name="SubstantialClusters">The number of the model's clusters that have more than a few rows.</param>
/// <param name="RestsOnFit">Whether some clusters count as separate because they are Gaussians, although no valley parts them.</param>
internal sealed record Verdict(ClusteringCandidate Description, int SubstantialClusters, bool RestsOnFit);
