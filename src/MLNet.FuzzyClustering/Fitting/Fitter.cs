using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>
/// The entry points through which trainers fit an algorithm: they take a start from its strategy, and run it to convergence.
/// </summary>
internal static class Fitter
{
    // A retraining prefers the solution that continues the previous model, unless its objective is higher by this share of the magnitude.
    private const double ContinuityAllowance = 0.03;

    /// <summary>Finds a start, takes it to convergence on all rows, and numbers and checks its clusters.</summary>
    public static Solution<T> Fit<T>(this FitContext context, IClusteringAlgorithm<T> algorithm)
    {
        var (rows, starts) = (context.Data.Rows, algorithm.CreateStarts(context.Data.Rows));
        var run = StartFromGivenCenters(context, algorithm, starts) ?? starts.Search(context, rows);
        // A run that is already on all rows is continued. A run on a sample only supplies the start of a new one.
        return Finish(context, algorithm, run.Rows.Count == rows.Count ? run : new(algorithm, run.Parameters, rows, context.Runner));
    }

    /// <summary>
    /// Runs to convergence on all rows from the caller's start, such as another algorithm's solution, and numbers and checks the clusters.
    /// </summary>
    public static Solution<T> FitFrom<T>(this FitContext context, IClusteringAlgorithm<T> algorithm, T start) =>
        Finish(context, algorithm, new(algorithm, start, context.Data.Rows, context.Runner));

    /// <summary>
    /// Makes a cheaper, preliminary fit, for example to estimate a scale for the main one. It runs on the sample alone, unless the centers
    /// to start from are given. A fit from given centers draws no sample, so in that case this runs on all rows.
    /// </summary>
    public static OptimizationRun<T> FitOnSample<T>(this FitContext context, IClusteringAlgorithm<T> algorithm)
    {
        var starts = algorithm.CreateStarts(context.Data.Rows);
        var run = StartFromGivenCenters(context, algorithm, starts) ?? starts.Search(context, context.Sample);
        context.RunToConvergence(algorithm, run, TrainingStage.Searching);
        return run;
    }

    private static OptimizationRun<T>? StartFromGivenCenters<T>(
        FitContext context, IClusteringAlgorithm<T> algorithm, IStartStrategy<T> starts) =>
        context.Settings switch
        {
            { InitialCenters: not null, Previous: { } previous } =>
                new(algorithm, starts.FromPrevious(previous), context.Data.Rows, context.Runner),
            var settings when (settings.InitialCenters ?? settings.WarmStartCenters) is { } centers =>
                new(algorithm, starts.FromCenters(centers), context.Data.Rows, context.Runner),
            _ => null,
        };

    private static Solution<T> Finish<T>(FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run)
    {
        context.RunToConvergence(algorithm, run, TrainingStage.Finishing);
        return Solution.Of(context, algorithm, PreferContinuation(context, algorithm, run));
    }

    /// <summary>
    /// Data often has several divisions that are about equally good. So if a trainer that chooses its count has found the previous count
    /// again, this also runs from the previous model, and returns that run unless it is clearly worse.
    /// </summary>
    private static OptimizationRun<T> PreferContinuation<T>(FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> found)
    {
        if (context.Settings is not { InitialCenters: null, Previous: { } previous }
            || previous.Centers.Rows != algorithm.GetCenters(found.Parameters).Rows)
        {
            return found;
        }

        OptimizationRun<T> continued =
            new(algorithm, algorithm.CreateStarts(found.Rows).FromPrevious(previous), found.Rows, context.Runner);
        context.RunToConvergence(algorithm, continued, TrainingStage.Finishing);
        return continued.Objective <= found.Objective + (ContinuityAllowance * found.Magnitude) ? continued : found;
    }
}
