using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.Json;
using static Microsoft.ML.ClusteringCatalog;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The milliseconds of an iteration, by the method of peers.py: the best long fit less the best short one.</summary>
internal static class IterationTime
{
    public const int Threads = 2;

    private const int ShortFit = 5, Repeats = 3;

    public static string Machine => $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, "
        + $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit vectors.";

    public static double Of<TOptions>(
        Workload workload, Func<ClusteringTrainers, TOptions, IEstimator<ITransformer>> create, TOptions options, int threads, int longFit)
        where TOptions : FixedCountClusteringOptions
    {
        var data = workload.CreateData();
        (options.InitialCenters, options.OptimizationTolerance, options.NumberOfThreads) = (workload.CreateStart(), 0, threads);
        double Best(int iterations) => Enumerable.Range(0, Repeats).Min(_ =>
        {
            options.MaximumNumberOfIterations = iterations;
            var trainer = create(new MLContext(seed: 1).Clustering.Trainers, options);
            GC.Collect();
            long began = Stopwatch.GetTimestamp();
            trainer.Fit(data);
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        });

        // The long fits go first, so that the short ones are not slowed by the JIT, which would flatter the difference.
        return (Best(longFit) - Best(ShortFit)) / (longFit - ShortFit);
    }

    /// <summary>The time of each of these functions of peers.py, or null if they are not installed.</summary>
    public static double[]? OfPeers(Workload workload, params string[] names)
    {
        try
        {
            using var result = JsonDocument.Parse(ChildProcess.Run(
                Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
                [Path.Combine(AppContext.BaseDirectory, "peers.py"), workload.Rows, workload.Dimensions, workload.Clusters,
                    "--threads", Threads, "--only", .. names]));
            return [.. names.Select(name => result.RootElement.GetProperty(name).GetDouble())];
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine($"The peers were not timed: {exception.Message} peers.py says what it needs; PYTHON "
                + "names its interpreter.");
            return null;
        }
    }
}
