using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// Warns of features whose mean and variance the imprecise rows hardly determine. If a cluster's trapezoids all overlap in a feature, the
/// likelihood is highest at a variance of 0, and if they all lie below one limit, at a mean of −∞. EM creeps toward either for as many
/// iterations as it is allowed.
/// </summary>
internal static class UnidentifiedFeatureWarnings
{
    // The rows' information about a feature is the share of the cluster's variance that they resolve. A share under a half is too little if
    // all the cluster's rows together are worth less than one precise row, or if it is below this constant and training has not converged.
    private const double LeastShare = 0.05;

    /// <summary>Warns of the clusters whose rows carry too little information about some feature.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="solution">The result of the fit.</param>
    /// <param name="statistics">The statistics of a <see cref="TrapezoidPass"/> over all rows, at the parameters of the solution.</param>
    /// <param name="options">The trainer's options.</param>
    /// <param name="log">Receives the warning.</param>
    public static void Warn(
        FitContext context, Solution<EllipticalClusters> solution, double[] statistics, FuzzyEMTrainer.Options options, TrainingLog log)
    {
        int clusters = solution.Order.Length;
        ConditionalMoments[] sums = [.. Enumerable.Range(0, clusters).Select(c => TrapezoidPass.Read(statistics, c, clusters))];
        double total = sums.Sum(cluster => cluster.Weight), rows = context.Data.EffectiveRowCount(total);
        bool hasConverged = solution.Run.HasConverged(context.Settings.Tolerance);
        bool IsUnidentified(ConditionalMoments cluster, int feature) => 1 - cluster.UnresolvedShares[feature] is var share && share < 0.5
            && (share * rows * cluster.Weight / total < 1 || (share < LeastShare && !hasConverged));

        var unidentified = solution.Order.Where(c => solution.NearestRows.Weight(c) > 0)
            .SelectMany(c => Enumerable.Range(0, context.Data.Rows.Dimensions).Where(j => IsUnidentified(sums[c], j)).Select(j => (c, j)))
            .ToList();
        if (unidentified.Count == 0)
            return;

        log.Warn(
            DiagnosticCode.UninformativeFeature,
            $"The rows of {solution.MentionClusters(unidentified.Select(pair => pair.c).Distinct())} say too little of "
            + $"{Mention.Slots([.. unidentified.Select(pair => pair.j).Distinct().Order()], "feature")}: "
            + $"nearly all are missing there, or overlap, "
            + $"or lie beyond one limit. The data hardly determines that mean and variance, so training settles them slowly or never.",
            (options.HasPrior ? "Ask" : "Set PriorDegreesOfFreedom or PriorScales to keep the variance from shrinking, or ask")
            + " for fewer clusters.");
    }

    /// <summary>Warns of the features for which the rows say only on which side of a single limit they lie.</summary>
    public static void WarnOfThresholds(TrapezoidCores cores, TrainingLog log)
    {
        if (Enumerable.Range(0, cores.Midpoints.Columns).Where(cores.IsThreshold).ToArray() is [_, ..] features)
        {
            log.Warn(
                DiagnosticCode.FeatureWithoutScale,
                $"Of {Mention.Slots(features, "feature")}, the rows say only on which side of one limit they lie. That serves the "
                + $"memberships, but it sets no scale, so the means, variances and expected values there are arbitrary.",
                "Do not rely on them.");
        }
    }
}
