using System.Diagnostics;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The whole time of <c>fuzzyclust fit</c> on a large file, beside a stock ML.NET program on the same file.</summary>
internal static class ToolSpeedBenchmark
{
    public const string ChildCommand = "stock-kmeans";

    private const int Rows = 1_000_000, Dimensions = 16, Repeats = 3, LimitSeconds = 40;

    public static void Run()
    {
        string folder = Directory.CreateTempSubdirectory().FullName, file = Path.Combine(folder, "rows.csv");
        string self = typeof(ToolSpeedBenchmark).Assembly.Location, tool = Path.Combine(AppContext.BaseDirectory, "fuzzyclust.dll");
        try
        {
            Console.WriteLine($"| {Rows:N0} x {Dimensions} | stock | stock, cached | fit | fit --json | fit --report | fit --output |");
            Console.WriteLine("|---|---|---|---|---|---|---|");
            foreach (int blobs in (int[])[4, 16])
            {
                Write(file, blobs);
                object[] fit = [tool, "fit", file, "--clusters", blobs];
                object[][] programs =
                [
                    [self, ChildCommand, file, blobs, false], [self, ChildCommand, file, blobs, true], fit, [.. fit, "--json"],
                    [.. fit, "--report", Path.Combine(folder, "report.html")], [.. fit, "--output", Path.Combine(folder, "output.csv")],
                ];

                // They take turns, so that a busy machine slows all.
                double[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => Array.ConvertAll(programs, Seconds))];
                var medians = programs.Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(Repeats / 2));
                Console.WriteLine($"| {blobs} blobs | {string.Join(" | ", medians.Select(Format))} |");
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>The peer only fits. It does not standardize, score or evaluate, as the tool does.</summary>
    public static void RunChild(string file, int clusters, bool isCached)
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.LoadFromTextFile(file, [new("Features", DataKind.Single, 0, Dimensions - 1)], ',', hasHeader: true);
        ml.Clustering.Trainers.KMeans(numberOfClusters: clusters).Fit(isCached ? ml.Data.Cache(data) : data);
    }

    private static void Write(string file, int blobs)
    {
        double[][] rows = DataSets.Blobs(blobs, Dimensions, Rows / blobs, seed: 1).Rows;
        new Random(1).Shuffle(rows);
        File.WriteAllLines(file, rows.Select(row => string.Join(',', row.Select(value => $"{value:F5}")))
            .Prepend(string.Join(',', Enumerable.Range(1, Dimensions).Select(j => $"x{j}"))));
    }

    private static string Format(double seconds) => double.IsFinite(seconds) ? $"{seconds:F1}" : $"over {LimitSeconds}";

    // Without a cache the peer parses the file for each iteration, which can take many minutes.
    private static double Seconds(object[] arguments)
    {
        long began = Stopwatch.GetTimestamp();
        bool ended = ChildProcess.RunWithin(TimeSpan.FromSeconds(LimitSeconds), "dotnet", arguments) is not null;
        return ended ? Stopwatch.GetElapsedTime(began).TotalSeconds : double.PositiveInfinity;
    }
}
