using System.Diagnostics;
using System.Globalization;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The peak working set of a new process that makes one fit, less that of the same fit on few rows.</summary>
internal static class MemoryBenchmark
{
    public const string ChildCommand = "memory-of-one-fit";

    // Enough for the trainer to draw its sample, as it does on the full workload.
    private const int FewRows = 15_000;

    public static void Run(Workload[] workloads)
    {
        Console.WriteLine($"| workload | 4ND, MB | peak at {FewRows:N0} rows, MB | peak, MB | growth / growth of 4ND |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var workload in workloads)
        {
            double overhead = PeakMegabytes(workload with { Rows = FewRows }), peak = PeakMegabytes(workload);
            double row = 4e-6 * workload.Dimensions, ratio = (peak - overhead) / (row * (workload.Rows - FewRows));
            Console.WriteLine($"| {workload} | {row * workload.Rows:F1} | {overhead:F1} | {peak:F1} | {ratio:F2} |");
        }
    }

    public static void RunChild(Workload workload)
    {
        var options = new FuzzyCMeansTrainer.Options { NumberOfClusters = workload.Clusters };
        new MLContext(seed: 1).Clustering.Trainers.FuzzyCMeans(options).Fit(workload.CreateData());
        Console.WriteLine(PeakBytes());
    }

    /// <summary>The peak working set of this process so far.</summary>
    public static long PeakBytes()
    {
        using var self = Process.GetCurrentProcess();
        return self.PeakWorkingSet64;
    }

    private static double PeakMegabytes(Workload workload) => 1e-6 * long.Parse(
        ChildProcess.Run("dotnet", typeof(MemoryBenchmark).Assembly.Location, ChildCommand, workload.Name, workload.Rows),
        CultureInfo.InvariantCulture);
}
