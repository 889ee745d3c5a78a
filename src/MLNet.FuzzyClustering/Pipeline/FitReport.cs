using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>Turns a finished solution into the warnings and the summary that the user reads.</summary>
internal static class FitReport
{
    /// <param name="fitter">The loop that ran.</param>
    /// <param name="solution">Its result.</param>
    /// <param name="log">Holds the warnings so far.</param>
    /// <param name="cureForCoincidence">The algorithm's advice, which is asked for only if centers coincide.</param>
    public static TrainingSummary Summarize<T>(Fitter fitter, Solution<T> solution, TrainingLog log, Func<string> cureForCoincidence)
    {
        var descent = solution.Descent;
        double tolerance = fitter.Settings.Tolerance;
        bool converged = descent.HasConverged(tolerance);
        if (!converged)
        {
            log.Warn($"Training did not converge in {Text.Count(descent.History.Count, "iteration")}: in the last, a center moved "
                + $"by {Text.Of(descent.Change, digits: 2)} of a cluster's radius{(descent.IsSpeedingUp ? " and was speeding up" : "")}. "
                + $"OptimizationTolerance is {Text.Of(tolerance)}. Raise MaximumNumberOfIterations or OptimizationTolerance.");
        }

        WarnOfClusters(fitter, solution, log, cureForCoincidence);
        double[] history = [.. descent.History.Select(objective => solution.Algorithm.ToOriginalUnits(objective, fitter.Data.Units))];
        log.Info($"Finished after {Text.Count(history.Length, "iteration")}, with an objective of {Text.Of(history[^1])}.");
        return new(converged, history, fitter.Data.SkippedRows, [.. log.Warnings]);
    }

    private static void WarnOfClusters<T>(Fitter fitter, Solution<T> solution, TrainingLog log, Func<string> cureForCoincidence)
    {
        var health = solution.Health;

        // Initial centers can also meet on a repeated row, which is no fault of rounding.
        int[] unresolved = fitter.Settings.InitialCenters is null ? health.Unresolved : [.. health.Unresolved.Except(health.Coincident)];
        if (unresolved.Length > 0)
        {
            log.Warn($"Rounding, not the data, has placed {Labels(unresolved, solution.Order)}. {WideRange.Explain(fitter.Data)}");
            return;
        }

        if (health.Coincident.Length > 0)
        {
            log.Warn($"Centers coincide, or nearly so: another center serves the rows of {Labels(health.Coincident, solution.Order)} "
                + $"as well. {cureForCoincidence()}");
        }

        if (health.Empty.Length > 0)
        {
            log.Warn($"No row has its largest membership in {Labels(health.Empty, solution.Order)}. "
                + (fitter.Settings.InitialCenters is null
                    ? "Ask for fewer clusters."
                    : "Move InitialCenters nearer to the rows, or leave them out."));
        }
    }

    private static string Labels(int[] clusters, int[] order) => (clusters.Length == 1 ? "cluster " : "clusters ")
        + Text.List([.. clusters.Select(c => Array.IndexOf(order, c) + 1).Order().Select(label => Text.Of(label))]);
}
