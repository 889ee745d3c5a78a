using static MLNet.FuzzyClustering.Benchmarks.IterationTime;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>An iteration of fuzzy c-means on each workload, beside e1071 and scikit-learn's k-means.</summary>
internal static class SpeedBenchmark
{
    private const int LongFit = 205;

    public static void Run(Workload[] workloads)
    {
        Console.WriteLine(Machine);
        Console.WriteLine("Milliseconds for each iteration, and in brackets how many times as fast as e1071 (m = 2, one thread).\n");
        Console.WriteLine("| workload | e1071 | scikit-learn hard k-means, 2 threads | m = 2, 1 thread | m = 2, 2 "
            + "threads | m = 1.3, 2 threads |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var workload in workloads)
        {
            double[] ours = [Time(workload, 2, threads: 1), Time(workload, 2, Threads), Time(workload, 1.3, Threads)];
            double[]? peers = OfPeers(workload, "e1071_cmeans", "sklearn_kmeans");
            var cells = ours.Select(time => $"{time:F1}" + (peers is [var e1071, _] ? $" ({e1071 / time:F0}x)" : ""));
            Console.WriteLine($"| {workload} | {peers?[0]:F0} | {peers?[1]:F1} | {string.Join(" | ", cells)} |");
        }
    }

    private static double Time(Workload workload, double fuzzifier, int threads) =>
        Of(workload, FuzzyClusteringCatalog.FuzzyCMeans, new FuzzyCMeansTrainer.Options { Fuzzifier = fuzzifier }, threads, LongFit);
}
