using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// Advances a run, with progress reports, to one of two stopping points: far enough to be ranked against other starts, or to convergence.
/// </summary>
internal static class RunStages
{
    // Ranking starts needs far fewer iterations than the final answer does.
    private const double RankingTolerance = 3e-3;
    private const int MostRankingIterations = 100;

    /// <summary>Runs from a start until it can be compared with others.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="algorithm">The algorithm.</param>
    /// <param name="start">The parameters to start from.</param>
    /// <param name="rows">The sample in other coordinates, or null for the sample itself.</param>
    /// <param name="mostIterations">The limit on the iterations, if the user's is higher.</param>
    public static OptimizationRun<T> RunToRankingTolerance<T>(
        this FitContext context, IClusteringAlgorithm<T> algorithm, T start, HeldRows? rows = null,
        int mostIterations = MostRankingIterations)
    {
        var run = new OptimizationRun<T>(algorithm, start, rows ?? context.Sample, context.Runner);

        // A run on all rows may be continued by the finishing stage, so it leaves at least one iteration for that stage.
        int available = context.Settings.MaximumIterations - (run.Rows.Count == context.Data.Rows.Count ? 1 : 0);
        run.Advance(
            Math.Max(RankingTolerance, context.Settings.Tolerance), Math.Min(mostIterations, available),
            BeginReporting(context, algorithm, run, TrainingStage.Searching));
        return run;
    }

    /// <summary>Continues a run to the user's tolerance. Only the finishing stage is accelerated.</summary>
    public static void RunToConvergence<T>(
        this FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run, TrainingStage stage) => run.Advance(
            context.Settings.Tolerance, context.Settings.MaximumIterations, BeginReporting(context, algorithm, run, stage),
            stage == TrainingStage.Finishing && context.Settings.Tolerance > 0 ? algorithm.CreateAccelerator(context) : null);

    /// <summary>Continues a run for a few iterations, as a part of the search.</summary>
    public static void RunBriefly<T>(this FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run, int iterations) =>
        run.Advance(
            RankingTolerance, Math.Min(run.History.Count + iterations, context.Settings.MaximumIterations),
            BeginReporting(context, algorithm, run, TrainingStage.Searching));

    private static Action<OptimizationRun<T>> BeginReporting<T>(
        FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run, TrainingStage stage)
    {
        var (report, clusters) = (context.BeginRun(stage), algorithm.GetCenters(run.Parameters).Rows);
        return current => report(clusters, current.History.Count, algorithm.ToUserUnits(current.Objective, context.Data.Units));
    }
}
