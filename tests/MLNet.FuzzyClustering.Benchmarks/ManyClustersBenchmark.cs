namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>AutoFuzzyCMeans on many clusters, embeddings and a rare cluster, beside a fit that is told the count.</summary>
internal static class ManyClustersBenchmark
{
    private const int Seeds = 3;

    public static void Run(LabeledFile[] files)
    {
        Console.WriteLine("| data | rows x features | classes | chosen | adjusted Rand | at the true count | lowest share of that "
            + "| time, over that fit's |\n|---|---|---|---|---|---|---|---|");
        foreach (var file in files)
            Report(file.Name, file.Data);

        double[][] grid = [.. Enumerable.Range(0, 100).Select(c => (double[])[c % 10 * 5, c / 10 * 5])];
        Report("a grid, 5 deviations apart", DataSets.Around(grid, Enumerable.Repeat(100, grid.Length), new(1)));
        Report(
            "three blobs, and 1,000 rows far away",
            DataSets.Around([[0, 0], [10, 0], [0, 10], [30, 30]], [333_000, 333_000, 333_000, 1000], new(1)));
        Report("embeddings", DataSets.Embeddings(rows: 100_000, dimensions: 384, clusters: 30, spread: 0.45, seed: 1));
        Report("embeddings", DataSets.Embeddings(rows: 60_000, dimensions: 768, clusters: 100, spread: 0.45, seed: 1));
    }

    private static void Report(string name, LabeledRows data)
    {
        var fits = Enumerable.Range(1, Seeds)
            .Select(seed => (Auto: ScoredFit.Auto(data, seed), Told: ScoredFit.AtTrueCount(data, seed))).ToList();
        Console.WriteLine($"| {name} | {data.Rows.Length:N0} x {data.Rows[0].Length} | {data.NumberOfClasses} "
            + $"| {string.Join(", ", fits.Select(fit => fit.Auto.Model.NumberOfClusters))} "
            + $"| {fits.Average(fit => fit.Auto.Rand):F2} | {fits.Average(fit => fit.Told.Rand):F2} "
            + $"| {fits.Min(fit => fit.Auto.Rand / fit.Told.Rand):P0} "
            + $"| {fits.Sum(fit => fit.Auto.Seconds) / fits.Sum(fit => fit.Told.Seconds):F1} |");
    }
}
