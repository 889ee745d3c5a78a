using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>Turns a finished solution into the warnings and the summary that the user reads.</summary>
internal static class FitReport
{
    private const double MostNoise = 0.6;

    /// <param name="context">The fit in progress.</param>
    /// <param name="solution">Its result.</param>
    /// <param name="log">Holds the warnings so far.</param>
    /// <param name="cureForCoincidence">The algorithm's advice, which is asked for only if centers coincide.</param>
    /// <param name="cureForEmpty">Its advice for a cluster without rows, if an option is the likely cause.</param>
    public static TrainingSummary Summarize<T>(
        FitContext context, Solution<T> solution, TrainingLog log, Func<string> cureForCoincidence, string? cureForEmpty = null)
    {
        var descent = solution.Run;
        double tolerance = context.Settings.Tolerance;
        bool converged = descent.HasConverged(tolerance);

        // An infinite change is a schedule that was cut short, which its own trainer explains.
        if (!converged && double.IsFinite(descent.Change))
        {
            log.Warn(
                DiagnosticCode.NotConverged,
                $"Training did not converge in {MessageFormat.Count(descent.History.Count, "iteration")}: in the last, a cluster moved by "
                + $"{MessageFormat.Number(descent.Change, digits: 2)} of its radius{(descent.IsSpeedingUp ? " and was speeding up" : "")}. "
                + $"OptimizationTolerance is {MessageFormat.Number(tolerance)}.",
                "Raise MaximumNumberOfIterations or OptimizationTolerance.");
        }

        WarnOfClusters(context, solution, log, cureForCoincidence, cureForEmpty);
        double[] history = [.. descent.History.Select(objective => solution.Algorithm.ToOriginalUnits(objective, context.Data.Units))];
        log.Info($"Finished after {MessageFormat.Count(history.Length, "iteration")}, with an objective of {MessageFormat.Number(history[^1])}.");
        return new(converged, history, context.Data.SkippedRows, [.. log.Warnings]);
    }

    public static void WarnOfClusters<T>(
        FitContext context, Solution<T> solution, TrainingLog log, Func<string> cureForCoincidence, string? cureForEmpty = null)
    {
        var health = solution.Health;

        // Initial centers can also meet on a repeated row, which is no fault of rounding.
        int[] unresolved = context.Settings.InitialCenters is null ? health.Unresolved : [.. health.Unresolved.Except(health.Coincident)];
        if (unresolved.Length > 0)
        {
            log.Warn(
                DiagnosticCode.PrecisionLoss,
                $"Rounding, not the data, has placed {solution.Name(unresolved)}. "
                + $"{PrecisionLossMessage.Explain(context.Data, context.Runner)}");
            return;
        }

        if (health.Coincident.Length > 0)
        {
            log.Warn(
                DiagnosticCode.CoincidentCenters,
                $"Centers coincide, or nearly so: another center serves the rows of {solution.Name(health.Coincident)} as well.",
                context.Settings.HasEqualInitialCenters
                    ? "Centers that start equal stay equal: make InitialCenters all different."
                    : cureForCoincidence());
        }

        if (health.Empty.Length > 0)
        {
            log.Warn(
                DiagnosticCode.EmptyCluster,
                $"No row has its largest membership in {solution.Name(health.Empty)}.",
                context.Settings.InitialCenters is null
                    ? cureForEmpty ?? "Ask for fewer clusters."
                    : "Move InitialCenters nearer to the rows, or leave them out.");
        }
    }

    /// <summary>Warns if the noise cluster is the nearest for most rows.</summary>
    public static void WarnOfNoise<T>(Solution<T> solution, TrainingLog log, MessageText cure)
    {
        int clusters = solution.Order.Length;
        WarnOfNoise(solution.NearestRows.Weight(clusters) / Enumerable.Range(0, clusters + 1).Sum(solution.NearestRows.Weight), log, cure);
    }

    public static void WarnOfNoise(double share, TrainingLog log, MessageText cure)
    {
        if (share > MostNoise)
        {
            log.Warn(
                DiagnosticCode.MostlyNoise, $"The noise cluster takes {MessageFormat.Number(Math.Round(100 * share))}% of the rows.",
                $"If they are not all noise, {cure}");
        }
    }
}
