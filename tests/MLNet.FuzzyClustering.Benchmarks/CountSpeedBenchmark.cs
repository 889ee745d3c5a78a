namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The time of AutoFuzzyCMeans over 19 counts, and of the evaluators, beside ML.NET's own calls on the same rows.</summary>
internal static class CountSpeedBenchmark
{
    private const int Rows = 100_000, Dimensions = 16, Repeats = 7;

    public static void Run()
    {
        var clustering = new MLContext(seed: 1).Clustering;
        Console.WriteLine($"| {Rows:N0} x {Dimensions} | KMeans, ms | AutoFuzzyCMeans, ms | ratio | ratio of the first calls |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (int blobs in (int[])[8, 4, 16, 1])
        {
            var data = DataSets.Blobs(blobs, Dimensions, Rows / blobs, seed: 1).AsSingles();
            Report(
                blobs == 1 ? "1 blob" : $"{blobs} blobs",
                () => clustering.Trainers.KMeans(numberOfClusters: blobs == 1 ? 5 : blobs).Fit(data),
                () => clustering.Trainers.AutoFuzzyCMeans(maximumNumberOfClusters: 20).Fit(data));
        }

        ReportMissingValues(clustering);
        var many = DataSets.Blobs(8, Dimensions, 10 * Rows / 8, seed: 1).AsSingles();
        var scored = clustering.Trainers.FuzzyCMeans(numberOfClusters: 8).Fit(many).Transform(many);
        Console.WriteLine($"\n| {10 * Rows:N0} x {Dimensions}, 8 clusters | Evaluate, ms | ours, ms | ratio | ratio of the first calls |");
        Console.WriteLine("|---|---|---|---|---|");
        object Stock() => clustering.Evaluate(scored, featureColumnName: "Features");
        Report("inexpensive indices", Stock, () => clustering.EvaluateFuzzy(scored, new() { Indices = ValidityIndices.Inexpensive }));
        Report("all 13 indices", Stock, () => clustering.EvaluateFuzzy(scored));
        Report("comparison with labels", Stock, () => clustering.ComparePartitions(scored, "Membership", scored, "Label"));
    }

    private static void ReportMissingValues(ClusteringCatalog clustering)
    {
        var (rows, random) = (DataSets.Blobs(8, Dimensions, Rows / 8, seed: 1).Rows, new Random(1));
        IDataView complete = rows.AsSingles(), holed = rows.Map((value, _) => random.NextDouble() < 0.02 ? double.NaN : value).AsSingles();
        object Auto(IDataView data) =>
            clustering.Trainers.AutoFuzzyCMeans(new() { MissingValues = MissingValueHandling.UseAvailable }).Fit(data);
        Console.WriteLine("\n| AutoFuzzyCMeans, 8 blobs | complete, ms | with missing values, ms | ratio | ratio of the first calls |");
        Console.WriteLine("|---|---|---|---|---|");
        Report("2% of the values missing", () => Auto(complete), () => Auto(holed));
    }

    private static void Report(string name, Func<object> peer, Func<object> ours)
    {
        double[][] times = Clock.InTurns(Repeats, () => peer(), () => ours());
        var (theirs, mine) = (Clock.Median(times[0]), Clock.Median(times[1]));
        Console.WriteLine($"| {name} | {theirs:F0} | {mine:F0} | {mine / theirs:F1} | {times[1][0] / times[0][0]:F1} |");
    }
}
