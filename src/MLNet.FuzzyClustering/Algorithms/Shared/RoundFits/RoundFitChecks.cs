using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;

/// <summary>Warns of the ways in which round clusters go wrong while every sign of convergence is good.</summary>
internal static class RoundFitChecks
{
    // A cluster of at most so many rows is one of outliers, if the largest cluster has this many times as many.
    private const int MostOutliers = 2, LeastSizeRatio = 10;

    /// <summary>A run from the user's centers is not checked, since it has drawn no sample. Nor is one with another warning.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="solution">Its result.</param>
    /// <param name="log">Takes the warning.</param>
    /// <param name="isEuclidean">Whether the boundaries are those of the Euclidean distance.</param>
    public static void Warn(FitContext context, Solution<Matrix> solution, TrainingLog log, bool isEuclidean = true)
    {
        if (context.Settings.InitialCenters is not null || solution.Health is not { Coincident: [], Empty: [], Unresolved: [] })
            return;
        var doubt = DescribeOutliers(context, solution) ?? DescribeRemoteGroup(context, solution)
            ?? (isEuclidean ? DescribeCut(context, solution) : null);
        if (doubt is not null)
            log.Warn(doubt);
    }

    private static ClusteringDiagnostic? DescribeOutliers(FitContext context, Solution<Matrix> solution)
    {
        var (cells, centers) = (solution.NearestRows, solution.Parameters);
        double weight = solution.Order.Sum(cells.Weight), rows = context.Data.CountRows(weight);
        double Rows(int c) => Math.Round(rows * cells.Weight(c) / weight, digits: 1);
        double most = Math.Min(MostOutliers, solution.Order.Max(Rows) / LeastSizeRatio);
        int[] tiny = [.. solution.Order.Where(c => Rows(c) <= most)];

        // Many light rows can weigh as little as one.
        if (tiny is [] || (context.Data.Source.Request.WeightColumnName is not null && tiny.Any(c => CountMembers(c) > MostOutliers)))
            return null;

        int slot = FindWidestSlot(centers, tiny[^1], solution.Order[0]);
        double value = solution.GetCenters(context.Data.Units)[Array.IndexOf(solution.Order, tiny[^1])][slot];
        return new(DiagnosticCode.OutlierCluster, MessageText.Join(
            $"Only one or two rows are in {(tiny.Length > 1 ? "each of " : "")}{solution.Name(tiny)}, so outliers have taken "
            + $"{tiny.Length} of the {centers.Rows} clusters. Those of {solution.Name([tiny[^1]])} stand out in {Mention.Slots([slot])}, "
            + $"at about {Mention.FeatureValue(slot, value, digits: 4)}.",
            "If they are errors, correct them. If the feature is skewed, as amounts of money are, take its logarithm. Otherwise use "
            + "FuzzyCMeans with a NoiseCluster."));

        int CountMembers(int cluster) => NearestCenterStatistics.AssignLabels(centers, context.Sample, context.Runner.Cancellation).Count(label => label == cluster);
    }

    private static ClusteringDiagnostic? DescribeRemoteGroup(FitContext context, Solution<Matrix> solution)
    {
        if (OutlyingGroup.Find(solution.Parameters, context.Sample, context.Runner.Cancellation) is not [var group, ..])
            return null;
        var points = Matrix.FromRows([group.Mean, solution.Parameters[group.Cluster].ToArray()]);
        int slot = FindWidestSlot(points, 0, 1);
        double share = group.Weight / solution.Order.Sum(solution.NearestRows.Weight), value = context.Data.Units.ToOriginal(points)[0][slot];
        return new(DiagnosticCode.GroupWithoutCluster, MessageText.Join(
            $"A separate group of about {MessageFormat.Number(100 * share, digits: 2)}% of the rows has no cluster of its own, and is "
            + $"counted in {solution.Name([group.Cluster])}. It stands out in {Mention.Slots([slot])}, at about "
            + $"{Mention.FeatureValue(slot, value, digits: 4)}.",
            "Give it a center with InitialCenters, or set it apart with the NoiseCluster of FuzzyCMeans."));
    }

    private static ClusteringDiagnostic? DescribeCut(FitContext context, Solution<Matrix> solution)
    {
        if (MixtureComparison.Find(context, solution.Parameters) is not { } found)
            return null;
        int slot = FindWidestSlot(solution.Parameters, found.First, found.Second);
        return new(DiagnosticCode.ClustersNotRound, MessageText.Join(
            $"Round clusters do not suit this data: the boundary between {solution.Name([found.First, found.Second])}, which lies "
            + $"mostly across {Mention.Slots([slot])}, cuts through a dense group of rows. Clusters that may be long, or unequal in size, "
            + $"stand well apart, and place about {MessageFormat.Number(Math.Round(100 * found.MovedShare))}% of the rows differently.",
            "Use GaussianMixture, or fewer clusters."));
    }

    private static int FindWidestSlot(Matrix centers, int first, int second) =>
        Enumerable.Range(0, centers.Columns).MaxBy(j => Math.Abs(centers[first][j] - centers[second][j]));
}
