using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.Json;
using static Microsoft.ML.ClusteringCatalog;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The milliseconds of an iteration, without the reading of the rows: the mean over a run, in the best of several runs.</summary>
internal static class IterationTime
{
    public const int Threads = 2;

    private const int Repeats = 7;

    public static string Machine => $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, "
        + $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit vectors.";

    /// <summary>Gives a function that makes one run from the workload's start, and times its iterations by their reports.</summary>
    public static Func<double> Prepare<TOptions>(
        Workload workload, Func<ClusteringTrainers, TOptions, IEstimator<ITransformer>> create, TOptions options, int threads,
        int iterations)
        where TOptions : FixedCountClusteringOptions => () =>
    {
        var pace = new IterationPace();
        (options.InitialCenters, options.OptimizationTolerance, options.NumberOfThreads) = (workload.CreateStart(), 0, threads);
        (options.MaximumNumberOfIterations, options.Progress) = (iterations, pace);
        GC.Collect();
        create(new MLContext(seed: 1).Clustering.Trainers, options).Fit(workload.CreateData());
        return pace.Milliseconds!.Value;
    };

    /// <summary>The runs take turns, so that a busy machine slows all.</summary>
    public static double[] Best(params Func<double>[] runs) => Enumerable.Range(0, Repeats)
        .Select(_ => Array.ConvertAll(runs, run => run())).Aggregate((best, next) => [.. best.Zip(next, Math.Min)]);

    /// <summary>The time of each of these functions of peers.py, or null if they are not installed.</summary>
    public static double[]? OfPeers(Workload workload, params string[] names)
    {
        if (Python.Run("peers.py", [workload.Rows, workload.Dimensions, workload.Clusters, "--threads", Threads, "--only", .. names])
            is not { } output)
        {
            return null;
        }

        using var result = JsonDocument.Parse(output);
        return [.. names.Select(name => result.RootElement.GetProperty(name).GetDouble())];
    }
}
