namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A whole default fit beside ML.NET's default KMeans, and the partitions that they find.</summary>
internal static class FitSpeedBenchmark
{
    private const int Rows = 1_000_000, Dimensions = 16, Blobs = 16, Seeds = 5;

    public static void Run()
    {
        Console.WriteLine($"{IterationTime.Machine}\n{Rows:N0} x {Dimensions} in {Blobs} blobs, cached beforehand.\n");
        Console.WriteLine("| seed | KMeans, ms | FuzzyCMeans, ms | times as fast | adjusted Rand: KMeans | FuzzyCMeans |");
        Console.WriteLine("|---|---|---|---|---|---|");
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var blobs = DataSets.Blobs(Blobs, Dimensions, Rows / Blobs, seed);
            var (data, trainers) = (blobs.AsSingles().Cached(), new MLContext(seed).Clustering.Trainers);
            ITransformer? stock = null, ours = null;
            double theirs = Clock.Milliseconds(() => stock = trainers.KMeans(numberOfClusters: Blobs).Fit(data));
            double mine = Clock.Milliseconds(() => ours = trainers.FuzzyCMeans(numberOfClusters: Blobs).Fit(data));
            double Rand(ITransformer model) => Agreement.AdjustedRand(blobs.Classes, model.Transform(data).Labels());
            Console.WriteLine($"| {seed} | {theirs:F0} | {mine:F0} | {theirs / mine:F1} | {Rand(stock!):F3} | {Rand(ours!):F3} |");
        }
    }

    /// <summary>The features in ML.NET's cache, already filled, so that no time includes making them.</summary>
    public static IDataView Cached(this IDataView data)
    {
        var cached = new MLContext().Data.Cache(data, "Features");
        using var cursor = cached.GetRowCursor([cached.Schema["Features"]]);
        while (cursor.MoveNext())
        {
        }

        return cached;
    }
}
