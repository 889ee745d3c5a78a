using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>Fits an algorithm: takes a start from its strategy, and runs that to convergence.</summary>
internal static class Fitter
{
    /// <summary>Finds a start, takes it to convergence on all rows, and numbers and checks its clusters.</summary>
    public static Solution<T> Fit<T>(this FitContext context, IClusteringAlgorithm<T> algorithm)
    {
        var run = StartFromGivenCenters(context, algorithm) ?? algorithm.Starts.Search(context, context.Data.Rows);
        return run.Rows.Count == context.Data.Rows.Count ? Finish(context, algorithm, run) : context.FitFrom(algorithm, run.Parameters);
    }

    /// <summary>Does the same from the caller's start, such as another algorithm's solution.</summary>
    public static Solution<T> FitFrom<T>(this FitContext context, IClusteringAlgorithm<T> algorithm, T start) =>
        Finish(context, algorithm, new(algorithm, start, context.Data.Rows, context.Runner));

    /// <summary>
    /// Makes a cheaper fit that only prepares another, for example to estimate a scale. It runs on the sample alone, unless the centers
    /// are given: a fit from those draws no sample, so this runs on all rows.
    /// </summary>
    public static OptimizationRun<T> FitOnSample<T>(this FitContext context, IClusteringAlgorithm<T> algorithm)
    {
        var run = StartFromGivenCenters(context, algorithm) ?? algorithm.Starts.Search(context, context.Sample);
        context.RunToConvergence(algorithm, run, TrainingStage.Searching);
        return run;
    }

    private static OptimizationRun<T>? StartFromGivenCenters<T>(FitContext context, IClusteringAlgorithm<T> algorithm) =>
        (context.Settings.InitialCenters ?? context.Settings.FoundCenters) is { } centers
            ? new(algorithm, algorithm.Starts.FromCenters(centers), context.Data.Rows, context.Runner)
            : null;

    private static Solution<T> Finish<T>(FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run)
    {
        context.RunToConvergence(algorithm, run, TrainingStage.Finishing);
        return Solution.Of(context, algorithm, run);
    }
}
