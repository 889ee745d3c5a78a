using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>Turns a finished solution into the warnings and the summary that the user reads.</summary>
internal static class FitReport
{
    private const double MaximumNoiseShare = 0.6;

    /// <summary>
    /// Warns if the run did not converge or its clusters are faulty, and returns the summary with all the warnings so far.
    /// </summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="solution">The result of the fit.</param>
    /// <param name="log">Holds the warnings so far.</param>
    /// <param name="adviceForCoincidence">
    /// Returns the algorithm's advice for coincident centers. It is called only if centers coincide.
    /// </param>
    /// <param name="adviceForEmpty">
    /// The algorithm's advice for a cluster without rows, if an option is the likely cause. Otherwise null.
    /// </param>
    public static TrainingSummary Summarize<T>(
        FitContext context, Solution<T> solution, TrainingLog log, Func<string> adviceForCoincidence, string? adviceForEmpty = null)
    {
        var run = solution.Run;
        double tolerance = context.Settings.Tolerance;
        bool converged = run.HasConverged(tolerance);

        // An infinite change means that an annealing schedule was cut short. The trainer that has the schedule warns about that itself.
        if (!converged && double.IsFinite(run.Change))
        {
            log.Warn(
                DiagnosticCode.NotConverged,
                $"Training did not converge in {MessageFormat.Count(run.History.Count, "iteration")}: in the last, a cluster moved by "
                + $"{MessageFormat.Number(run.Change, digits: 2)} of its radius{(run.IsSpeedingUp ? " and was speeding up" : "")}. "
                + $"OptimizationTolerance is {MessageFormat.Number(tolerance)}.",
                "Raise MaximumNumberOfIterations or OptimizationTolerance.");
        }

        WarnOfClusters(context, solution, log, adviceForCoincidence, adviceForEmpty);
        KnownLabels.WarnOfDisagreement(context, solution, log);
        var (units, remembered) = (context.Data.Units, context.Settings.Previous?.Objective ?? 0);
        double[] history = [.. run.History.Select(objective => solution.Algorithm.ToUserUnits(objective, units) + remembered)];
        log.Info($"Finished after {MessageFormat.Count(history.Length, "iteration")}, "
            + $"with an objective of {MessageFormat.Number(history[^1])}.");
        return new(converged, history, context.Data.SkippedRows, [.. log.Warnings])
        {
            Memory = solution.Algorithm.Remember(run, units)?.Select(solution.Order),
            ClassNames = context.Settings.Known?.GetClusterNames(solution.Order.Length),
        };
    }

    /// <summary>
    /// Warns about centers that were placed by rounding or, if there are none, about coincident centers and empty clusters. The rows
    /// of an update may be too few to tell.
    /// </summary>
    public static void WarnOfClusters<T>(
        FitContext context, Solution<T> solution, TrainingLog log, Func<string> adviceForCoincidence, string? adviceForEmpty = null)
    {
        if (context.Settings.IsUpdate)
            return;
        var health = solution.Health;

        // Given initial centers can also converge onto the same repeated row, which is not caused by rounding.
        int[] unresolved = context.Settings.InitialCenters is null ? health.Unresolved : [.. health.Unresolved.Except(health.Coincident)];
        if (unresolved.Length > 0)
        {
            log.Warn(
                DiagnosticCode.PrecisionLoss,
                $"Rounding, not the data, has placed {solution.MentionClusters(unresolved)}. "
                + $"{PrecisionLossMessage.Explain(context.Data, context.Runner)}");
            return;
        }

        if (health.Coincident.Length > 0)
        {
            log.Warn(
                DiagnosticCode.CoincidentCenters,
                $"Centers coincide, or nearly so: another center serves the rows of {solution.MentionClusters(health.Coincident)} as well.",
                context.Settings.HasEqualInitialCenters
                    ? "Centers that start equal stay equal: make InitialCenters all different."
                    : adviceForCoincidence());
        }

        if (health.Empty.Length > 0)
        {
            log.Warn(
                DiagnosticCode.EmptyCluster,
                $"No row has its largest membership in {solution.MentionClusters(health.Empty)}.",
                context.Settings.InitialCenters is null ? adviceForEmpty ?? "Ask for fewer clusters."
                : context.Settings.HasUsersCenters ? "Move InitialCenters nearer to the rows, or leave them out."
                : "If its rows are gone for good, fit without the previous model.");
        }
    }

    /// <summary>Warns if the noise cluster is the nearest for most rows. The solution must have a noise cluster.</summary>
    public static void WarnOfNoise<T>(Solution<T> solution, TrainingLog log, MessageText advice)
    {
        // The noise cluster comes after the others, so its index is the number of clusters.
        int clusters = solution.Order.Length;
        WarnOfNoise(
            solution.NearestRows.Weight(clusters) / Enumerable.Range(0, clusters + 1).Sum(solution.NearestRows.Weight), log, advice);
    }

    /// <summary>Warns if the noise cluster's share of the rows is too large. The advice continues "If they are not all noise,".</summary>
    public static void WarnOfNoise(double share, TrainingLog log, MessageText advice)
    {
        if (share > MaximumNoiseShare)
        {
            log.Warn(
                DiagnosticCode.MostlyNoise, $"The noise cluster takes {MessageFormat.Number(Math.Round(100 * share))}% of the rows.",
                $"If they are not all noise, {advice}");
        }
    }
}
