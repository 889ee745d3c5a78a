using static MLNet.FuzzyClustering.Benchmarks.IterationTime;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>An iteration of fuzzy c-means on each workload, beside e1071, scikit-learn's k-means and the machine's limit.</summary>
internal static class SpeedBenchmark
{
    private const int Iterations = 21;

    public static void Run(Workload[] workloads)
    {
        var limit = MachineLimit.Measure();
        Console.WriteLine($"{Machine} {limit}");
        Console.WriteLine("Milliseconds for each iteration, and in brackets how many times as fast as e1071 (m = 2, one thread).\n");
        Console.WriteLine("| workload | e1071 | scikit-learn hard k-means, 2 threads | m = 2, 1 thread | m = 2, 2 threads "
            + "| m = 1.3, 1 thread | m = 1.3, 2 threads | limit / 1 thread | 1 thread / 2 |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var workload in workloads)
        {
            double[] ours = Best(Fit(workload, 2, 1), Fit(workload, 2, Threads), Fit(workload, 1.3, 1), Fit(workload, 1.3, Threads));
            double[]? peers = OfPeers(workload, "e1071_cmeans", "sklearn_kmeans");
            var cells = ours.Select(time => $"{time:F1}" + (peers is [var e1071, _] ? $" ({e1071 / time:F0}x)" : ""));
            Console.WriteLine($"| {workload} | {peers?[0]:F0} | {peers?[1]:F1} | {string.Join(" | ", cells)} "
                + $"| {limit.Milliseconds(workload) / ours[0]:P0} | {ours[0] / ours[1]:F2} |");
        }
    }

    private static Func<double> Fit(Workload workload, double fuzzifier, int threads) => Prepare(
        workload, FuzzyClusteringCatalog.FuzzyCMeans, new FuzzyCMeansTrainer.Options { Fuzzifier = fuzzifier }, threads, Iterations);
}
