namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>Fuzzy c-means with and without <see cref="FuzzyCMeansTrainer.Options.Accelerate"/>, from the same seeds.</summary>
internal static class AccelerationBenchmark
{
    private const int Seeds = 6;

    // Two fits have the same optimum if no membership differs by more than this.
    private const double SameMembership = 0.05;

    private static readonly int[] Counts = [3, 6, 10, 16];

    public static void Run(LabeledFile[] files)
    {
        (string Name, double[][] Rows)[] sets =
        [
            ("6 overlapping blobs", DataSets.WideBlobs(8, gap: 2.5, [4000, 3000, 2500, 2000, 1500, 1500], seed: 1).Rows),
            ("8 separate blobs", DataSets.Blobs(8, 16, 1500, seed: 1).Rows),
            ("uniform, 4 features", DataSets.Uniform(12_000, 4, seed: 1)),
            ("uniform, 16 features", DataSets.Uniform(12_000, 16, seed: 1)),
            .. files.Select(file => (file.Name, file.Data.Rows)),
        ];
        Console.WriteLine($"{Seeds} seeds for each of {string.Join(", ", Counts)} clusters, with the Euclidean and the cosine distance.\n");
        Console.WriteLine("| data | iterations: plain | accelerated | whole fit, times as fast | not converged: plain | accelerated "
            + "| another optimum |\n|---|---|---|---|---|---|---|");
        foreach (var (name, rows) in sets)
            Report(name, rows.AsSingles().Cached());
    }

    private static void Report(string name, IDataView data)
    {
        var pairs = (
            from distance in (DistanceMetric[])[DistanceMetric.Euclidean, DistanceMetric.Cosine]
            from count in Counts
            from seed in Enumerable.Range(1, Seeds)
            select (Plain: Fit(data, new() { NumberOfClusters = count, Seed = seed, Distance = distance }),
                Fast: Fit(data, new() { NumberOfClusters = count, Seed = seed, Distance = distance, Accelerate = true }))).ToList();
        var others = pairs.Where(pair => pair.Plain.Summary.Converged && Difference(pair.Plain, pair.Fast) > SameMembership).ToList();
        var gaps = others.Select(pair => $" ({(pair.Fast.Summary.Objective / pair.Plain.Summary.Objective) - 1:+0e0;-0e0})");
        Console.WriteLine($"| {name} | {pairs.Average(pair => pair.Plain.Summary.Iterations):F0} "
            + $"| {pairs.Average(pair => pair.Fast.Summary.Iterations):F0} "
            + $"| {pairs.Sum(pair => pair.Plain.Milliseconds) / pairs.Sum(pair => pair.Fast.Milliseconds):F1} "
            + $"| {pairs.Count(pair => !pair.Plain.Summary.Converged)} | {pairs.Count(pair => !pair.Fast.Summary.Converged)} "
            + $"| {others.Count}{string.Concat(gaps)} |");
    }

    /// <summary>Each row's memberships are sorted, since clusters of nearly one size can swap their labels.</summary>
    private static double Difference(Result first, Result second) =>
        first.Memberships.Zip(second.Memberships).Max(rows => rows.First.Order().Zip(rows.Second.Order(), (x, y) => Math.Abs(x - y)).Max());

    private static Result Fit(IDataView data, FuzzyCMeansTrainer.Options options)
    {
        FuzzyClusteringTransformer? stage = null;
        double time = Clock.Milliseconds(() => stage = new MLContext().Clustering.Trainers.FuzzyCMeans(options).Fit(data));
        return new(stage!.Model.Summary, time, [.. stage.Transform(data).GetColumn<float[]>("Membership").Take(2000)]);
    }

    private sealed record Result(TrainingSummary Summary, double Milliseconds, float[][] Memberships);
}
