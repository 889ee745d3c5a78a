using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The time of the graph trainer beside HDBSCAN, and of <c>AutoClustering</c> beside <c>AutoFuzzyCMeans</c>.</summary>
internal static class AnyShapeSpeedBenchmark
{
    // HDBSCAN's time grows about with the square of the rows, so it is stopped after this multiple of ours.
    private const int PeerLimit = 10;

    public static void Run()
    {
        Console.WriteLine(IterationTime.Machine);
        Console.WriteLine("\n| 100,000 x 16 | `AutoFuzzyCMeans`, s | `AutoClustering`, s | ratio |\n|---|---|---|---|");
        var blobs = DataSets.Blobs(8, 16, 12_500, seed: 1).Standardized();
        CompareAutomatic("8 round blobs", blobs.Rows);
        CompareAutomatic("the same, skewed", blobs.Rows.Map((value, _) => Math.Exp(value)));
        CompareAutomatic("uniform noise", DataSets.Uniform(100_000, 16, seed: 1));

        Console.WriteLine("\n| rows of 8 features | graph: fit, s | fit and label all rows, s | adjusted Rand | HDBSCAN, s |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (int rows in (int[])[10_000, 100_000, 1_000_000])
            TimeGraph(DataSets.Blobs(10, 8, rows / 10, seed: 1), runsPeer: rows == 1_000_000);
    }

    private static void CompareAutomatic(string name, double[][] rows)
    {
        var ml = new MLContext(seed: 1);
        var (trainers, data) = (ml.Clustering.Trainers, ml.Data.LoadFromMatrix(rows));
        double[] times = Array.ConvertAll(
            Clock.InTurns(3, () => trainers.AutoFuzzyCMeans().Fit(data), () => trainers.AutoClustering().Fit(data)), Clock.Median);
        Console.WriteLine($"| {name} | {times[0] / 1000:F1} | {times[1] / 1000:F1} | {times[1] / times[0]:F1} |");
    }

    private static void TimeGraph(LabeledRows set, bool runsPeer)
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.LoadFromMatrix(set.Rows);
        FuzzyClusteringTransformer<FuzzyGraphClusteringModel>? stage = null;
        int[] labels = [];
        double fit = Clock.Milliseconds(() => stage = ml.Clustering.Trainers.FuzzyGraphClustering().Fit(data)) / 1000;
        double total = fit + (Clock.Milliseconds(() => labels = stage!.Transform(data).Labels()) / 1000);
        string peer = runsPeer ? TimePeer(set.Rows, PeerLimit * total) : "";
        Console.WriteLine($"| {set.Rows.Length:N0} | {fit:F1} | {total:F1} | {Agreement.AdjustedRand(set.Classes, labels):F2} | {peer} |");
    }

    private static string TimePeer(double[][] rows, double limit)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, MemoryMarshal.AsBytes<double>([.. rows.SelectMany(row => row)]));
            string? output = Python.Run("hdbscan_peer.py", file, rows[0].Length, limit)?.Trim();
            return output == "inf" ? $"over {limit:F0}" : output ?? "not run";
        }
        finally
        {
            File.Delete(file);
        }
    }
}
