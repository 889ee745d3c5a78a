using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.Json;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The time of an iteration, by the method of peers.py: the best long fit less the best short one.</summary>
internal static class SpeedBenchmark
{
    private const int ShortFit = 5, LongFit = 205, Repeats = 3, Threads = 2;

    public static void Run(Workload[] workloads)
    {
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, {bits}-bit vectors.");
        Console.WriteLine("Milliseconds for each iteration, and in brackets how many times as fast as e1071 (m = 2, one thread).\n");
        Console.WriteLine("| workload | e1071 | scikit-learn hard k-means, 2 threads | m = 2, 1 thread | m = 2, 2 "
            + "threads | m = 1.3, 2 threads |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var workload in workloads)
        {
            double[] ours = [Time(workload, 2, threads: 1), Time(workload, 2, Threads), Time(workload, 1.3, Threads)];
            var peers = TimePeers(workload);
            var cells = ours.Select(time => $"{time:F1}" + (peers is { } peer ? $" ({peer.E1071 / time:F0}x)" : ""));
            Console.WriteLine($"| {workload} | {peers?.E1071:F0} | {peers?.KMeans:F1} | {string.Join(" | ", cells)} |");
        }
    }

    private static double Time(Workload workload, double fuzzifier, int threads)
    {
        var data = workload.CreateData();
        double Best(int iterations) => Enumerable.Range(0, Repeats).Min(_ =>
        {
            var trainer = new MLContext(seed: 1).Clustering.Trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options
            {
                InitialCenters = workload.CreateStart(),
                Fuzzifier = fuzzifier,
                MaximumNumberOfIterations = iterations,
                OptimizationTolerance = 0,
                NumberOfThreads = threads,
            });
            GC.Collect();
            long began = Stopwatch.GetTimestamp();
            trainer.Fit(data);
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        });

        // The long fits go first, so that the short ones are not slowed by the JIT, which would flatter the difference.
        return (Best(LongFit) - Best(ShortFit)) / (LongFit - ShortFit);
    }

    private static (double E1071, double KMeans)? TimePeers(Workload workload)
    {
        try
        {
            using var result = JsonDocument.Parse(ChildProcess.Run(
                Environment.GetEnvironmentVariable("PYTHON") ?? "python3", Path.Combine(AppContext.BaseDirectory, "peers.py"),
                workload.Rows, workload.Dimensions, workload.Clusters, "--threads", Threads, "--only", "e1071_cmeans", "sklearn_kmeans"));
            return (result.RootElement.GetProperty("e1071_cmeans").GetDouble(),
                result.RootElement.GetProperty("sklearn_kmeans").GetDouble());
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine($"The peers were not timed: {exception.Message} peers.py says what it needs; PYTHON "
                + "names its interpreter.");
            return null;
        }
    }
}
