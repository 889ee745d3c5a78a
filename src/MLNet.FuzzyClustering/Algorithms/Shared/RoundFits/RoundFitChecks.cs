using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;

/// <summary>
/// Warns when a fit of round clusters has converged normally but is probably wrong: outliers have taken a cluster, a separate group has no
/// cluster, or the true clusters are not round. The c-means trainers call it after their fit.
/// </summary>
internal static class RoundFitChecks
{
    // A cluster consists of outliers if it has at most MostOutliers rows, and the largest cluster has LeastSizeRatio times as many.
    private const int MostOutliers = 2, LeastSizeRatio = 10;

    /// <summary>
    /// Logs the first problem found, if any. A run from the user's initial centers is not checked, because it has drawn no sample. A
    /// solution with coincident, empty or unresolved centers is not checked either, because it gets another warning.
    /// </summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="solution">The result of the fit.</param>
    /// <param name="log">Receives the warning.</param>
    /// <param name="isEuclidean">
    /// Whether the distance is Euclidean. Only then are the cluster boundaries compared with those of a mixture.
    /// </param>
    public static void Warn(FitContext context, Solution<Matrix> solution, TrainingLog log, bool isEuclidean = true)
    {
        var settings = context.Settings;
        if (settings.HasUsersCenters || settings.IsUpdate || solution.Health is not { Coincident: [], Empty: [], Unresolved: [] })
            return;
        var warning = DescribeOutliers(context, solution) ?? DescribeRemoteGroup(context, solution)
            ?? (isEuclidean ? DescribeNonRoundClusters(context, solution) : null);
        if (warning is not null)
            log.Warn(warning);
    }

    /// <summary>
    /// Returns a warning if some clusters hold only one or two rows while the largest holds many times more, and otherwise null. It names a
    /// feature in which the rows of one such cluster stand out.
    /// </summary>
    private static ClusteringDiagnostic? DescribeOutliers(FitContext context, Solution<Matrix> solution)
    {
        var (nearestRows, centers) = (solution.NearestRows, solution.Parameters);
        double weight = solution.Order.Sum(nearestRows.Weight), rows = context.Data.EffectiveRowCount(weight);
        double Rows(int c) => Math.Round(rows * nearestRows.Weight(c) / weight, digits: 1);
        double most = Math.Min(MostOutliers, solution.Order.Max(Rows) / LeastSizeRatio);
        int[] tiny = [.. solution.Order.Where(c => Rows(c) <= most)];

        // With row weights, many light rows can weigh as little as one row, so the rows themselves are counted too.
        if (tiny is [] || (context.Data.Source.Request.WeightColumnName is not null && tiny.Any(c => CountMembers(c) > MostOutliers)))
            return null;

        int slot = FindMostDifferentSlot(centers, tiny[^1], solution.Order[0]);
        double value = solution.GetCenters(context.Data.Units)[Array.IndexOf(solution.Order, tiny[^1])][slot];
        return new(DiagnosticCode.OutlierCluster, MessageText.Join(
            $"Only one or two rows are in {(tiny.Length > 1 ? "each of " : "")}{solution.MentionClusters(tiny)}, so outliers have taken "
            + $"{tiny.Length} of the {centers.Rows} clusters. Those of {solution.MentionClusters([tiny[^1]])} stand out in "
            + $"{Mention.Slots([slot])}, at about {Mention.FeatureValue(slot, value, digits: 4)}.",
            "If they are errors, correct them. If the feature is skewed, as amounts of money are, take its logarithm. Otherwise use "
            + "FuzzyCMeans with a NoiseCluster."));

        int CountMembers(int cluster) =>
            NearestCenterStatistics.AssignLabels(centers, context.Sample, context.Runner.Cancellation).Count(label => label == cluster);
    }

    /// <summary>
    /// Returns a warning about the first <see cref="OutlyingGroup"/>, a separate group of rows that has no center of its own, or null if
    /// there is none.
    /// </summary>
    private static ClusteringDiagnostic? DescribeRemoteGroup(FitContext context, Solution<Matrix> solution)
    {
        if (OutlyingGroup.Find(solution.Parameters, context.Sample, context.Runner.Cancellation) is not [var group, ..])
            return null;
        var points = Matrix.FromRows([group.Mean, solution.Parameters[group.Cluster].ToArray()]);
        int slot = FindMostDifferentSlot(points, 0, 1);
        double share = group.Weight / solution.Order.Sum(solution.NearestRows.Weight),
            value = context.Data.Units.ToUserUnits(points)[0][slot];
        return new(DiagnosticCode.GroupWithoutCluster, MessageText.Join(
            $"A separate group of about {MessageFormat.Number(100 * share, digits: 2)}% of the rows has no cluster of its own, and is "
            + $"counted in {solution.MentionClusters([group.Cluster])}. It stands out in {Mention.Slots([slot])}, at about "
            + $"{Mention.FeatureValue(slot, value, digits: 4)}.",
            "Give it a center with InitialCenters, or set it apart with the NoiseCluster of FuzzyCMeans."));
    }

    private static ClusteringDiagnostic? DescribeNonRoundClusters(FitContext context, Solution<Matrix> solution)
    {
        if (MixtureComparison.Find(context, solution.Parameters) is not { } found)
            return null;
        int slot = FindMostDifferentSlot(solution.Parameters, found.First, found.Second);
        return new(DiagnosticCode.ClustersNotRound, MessageText.Join(
            $"Round clusters do not suit this data: the boundary between "
            + $"{solution.MentionClusters([found.First, found.Second])}, which lies "
            + $"mostly across {Mention.Slots([slot])}, cuts through a dense group of rows. Clusters that may be long, or unequal in size, "
            + $"stand well apart, and place about {MessageFormat.Number(Math.Round(100 * found.MovedShare))}% of the rows differently.",
            "Use GaussianMixture, or fewer clusters."));
    }

    /// <summary>Returns the slot in which two centers differ most.</summary>
    private static int FindMostDifferentSlot(Matrix centers, int first, int second) =>
        Enumerable.Range(0, centers.Columns).MaxBy(j => Math.Abs(centers[first][j] - centers[second][j]));
}
