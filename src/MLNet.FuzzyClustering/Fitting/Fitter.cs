using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>
/// The entry points through which trainers fit an algorithm: they take a start from its strategy, and run it to convergence.
/// </summary>
internal static class Fitter
{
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
        (context.Settings.InitialCenters ?? context.Settings.WarmStartCenters) is { } centers
            ? new(algorithm, starts.FromCenters(centers), context.Data.Rows, context.Runner)
            : null;

    private static Solution<T> Finish<T>(FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run)
    {
        context.RunToConvergence(algorithm, run, TrainingStage.Finishing);
        return Solution.Of(context, algorithm, run);
    }
}
