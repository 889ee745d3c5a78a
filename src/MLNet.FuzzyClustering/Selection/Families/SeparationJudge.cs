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

    // A model is charged for the share of the rows that it puts on the wrong side of a graph's valleys. Unless the graph has found
    // shapes, the share by which good fits differ is free.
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
        float[][] memberships = rows.Score(model);
        int[][] members = JudgedRows.Assign(memberships);
        double[] sizes = Array.ConvertAll(members, rows.GetSize), worstRatios = new double[members.Length];
        double[][] means = Array.ConvertAll(members, rows.GetMean);
        var places = _graph is null ? null : Array.ConvertAll(members, _graph.Locate);
        int[] large = [.. Enumerable.Range(0, members.Length)
            .Where(c => sizes[c] / rows.Total >= Math.Min(SmallShare, SmallShareOfAverage / members.Length))];
        var mixture = model as MixtureModel;
        var overlap = new GaussianOverlap(rows, memberships, sizes);
        areGaussians = areGaussians && (mixture is null || !overlap.HasTailCluster(mixture));
        List<Border> byValleys = [], byFit = [];
        foreach (var (first, second) in large.SelectMany(first => large.Where(second => second > first), ValueTuple.Create))
        {
            cancellation.ThrowIfCancellationRequested();
            ProjectedValley Along(double[] direction) =>
                new(rows.Project(members[first], means[first], direction), rows.Project(members[second], means[second], direction));
            double[] difference = [.. means[second].Zip(means[first], (to, from) => to - from)];
            double[] discriminant = mixture?.Discriminate(first, second, difference) ?? difference;
            var valley = Along(discriminant);
            foreach (int c in (int[])[first, second])
                worstRatios[c] = Math.Max(worstRatios[c], valley.Ratio);

            double smaller = Math.Min(sizes[first], sizes[second]);
            bool mayBeOverfitted = mixture is not null && MayBeOverfitted(mixture, smaller, discriminant, valley);

            // A graph joins clusters that have fewer rows than it has neighbors, but no joint has a gap on the line between the means.
            bool isJoint = _graph is { AreOfShapes: true } && places![first].Home == places[second].Home && !Along(difference).HasGap;
            Border border = mayBeOverfitted || isJoint ? new(first, second) : new(first, second, valley.Support, valley.Separates);
            byValleys.Add(border);

            // The BIC of a mixture that traces curves can have an elbow by chance, where the fits before and after it are poor ones.
            bool tracesCurve = isJoint && _graph!.AreWinding && !valley.HasGap
                && places!.Count(place => place.Home == places![first].Home) >= PiecesOfCurve;
            bool areDistinct = areGaussians && !mayBeOverfitted
                && (mixture is null || (!tracesCurve && overlap.AreDistinct(first, second)));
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

    /// <summary>
    /// Whether a mixture may have made a border by fitting too few rows, or by fitting the separate values of a rounded feature. In that
    /// case one step of the feature moves a row further along the discriminant than a window is wide.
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
