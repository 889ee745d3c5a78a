using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// Notices a cluster whose rows say next to nothing of a feature. If its trapezoids all overlap there, the likelihood is highest at a
/// variance of 0, and if they are all below one limit, at a mean of −∞. EM creeps toward either for as long as it is let.
/// </summary>
internal static class UnidentifiedFeatureWarnings
{
    // The rows' information is the share of the cluster's variance that they resolve. It is too little if it is worth less than a precise
    // row, or if it is below this share and training has not settled.
    private const double LeastShare = 0.05;

    /// <param name="context">The fit in progress.</param>
    /// <param name="solution">Its result.</param>
    /// <param name="statistics">Those of a <see cref="TrapezoidPass"/> at the result.</param>
    /// <param name="options">The trainer's.</param>
    /// <param name="log">Takes the warning.</param>
    public static void Warn(
        FitContext context, Solution<EllipticalClusters> solution, double[] statistics, FuzzyEMTrainer.Options options, TrainingLog log)
    {
        int clusters = solution.Order.Length;
        ClusterSums[] sums = [.. Enumerable.Range(0, clusters).Select(c => TrapezoidPass.Read(statistics, c, clusters))];
        double total = sums.Sum(cluster => cluster.Weight), rows = context.Data.CountRows(total);
        bool hasSettled = solution.Run.HasConverged(context.Settings.Tolerance);
        bool IsVague(ClusterSums cluster, int feature) => 1 - cluster.Doubts[feature] is var share && share < 0.5
            && (share * rows * cluster.Weight / total < 1 || (share < LeastShare && !hasSettled));

        var vague = solution.Order.Where(c => solution.NearestRows.Weight(c) > 0)
            .SelectMany(c => Enumerable.Range(0, context.Data.Rows.Dimensions).Where(j => IsVague(sums[c], j)).Select(j => (c, j))).ToList();
        if (vague.Count == 0)
            return;

        log.Warn(
            DiagnosticCode.UninformativeFeature,
            $"The rows of {solution.Name(vague.Select(cell => cell.c).Distinct())} say too little of "
            + $"{Mention.Slots([.. vague.Select(cell => cell.j).Distinct().Order()], "feature")}: nearly all are missing there, or overlap, "
            + $"or lie beyond one limit. The data hardly determines that mean and variance, so training settles them slowly or never.",
            (options.HasPrior ? "Ask" : "Set PriorDegreesOfFreedom or PriorScales to keep the variance from shrinking, or ask")
            + " for fewer clusters.");
    }

    public static void WarnOfThresholds(Cores cores, TrainingLog log)
    {
        if (Enumerable.Range(0, cores.Middles.Columns).Where(cores.IsThreshold).ToArray() is [_, ..] features)
        {
            log.Warn(
                DiagnosticCode.FeatureWithoutScale,
                $"Of {Mention.Slots(features, "feature")}, the rows say only on which side of one limit they lie. That serves the "
                + $"memberships, but it sets no scale, so the means, variances and expected values there are arbitrary.",
                "Do not rely on them.");
        }
    }
}
