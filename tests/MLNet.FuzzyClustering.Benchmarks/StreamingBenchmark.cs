namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A default fit of rows that take three times the heap's limit, and the same fit with no limit.</summary>
internal static class StreamingBenchmark
{
    public const string ChildCommand = "large-fit";

    private const int Rows = 50_000_000, Dimensions = 16, Blobs = 16, DistinctRows = 100_000;

    public static void Run()
    {
        Console.WriteLine(IterationTime.Machine);
        Console.WriteLine($"{Rows:N0} x {Dimensions} in {Blobs} blobs, {4e-6 * Rows * Dimensions:N0} MB as floats.\n");
        Console.WriteLine("| heap limit | peak working set, MB | readings | fit, s | one reading alone, s | objective | adjusted Rand |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (bool isLimited in (bool[])[true, false])
        {
            Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", isLimited ? $"{1 << 30:x}" : null);
            Console.Write($"| {(isLimited ? "1 GB" : "none")} {ChildProcess.Run("dotnet", typeof(Clock).Assembly.Location, ChildCommand)}");
        }
    }

    public static void RunChild()
    {
        var (blobs, readings) = (DataSets.Blobs(Blobs, Dimensions, DistinctRows / Blobs, seed: 1), 0);
        float[][] stock = Array.ConvertAll(blobs.Rows, Views.ToSingles);

        // Drawing every value afresh would take longer than the training. Each round of the stock rows is shifted a little instead.
        IEnumerable<Input<float>> Generate()
        {
            readings++;
            var row = new Input<float> { Features = new float[Dimensions] };
            for (int i = 0; i < Rows; i++)
            {
                stock[i % DistinctRows].CopyTo(row.Features, 0);
                row.Features[i % Dimensions] += 0.5f * i / Rows;
                yield return row;
            }
        }

        var data = Views.Of(Generate(), Dimensions);
        FuzzyClusteringTransformer? stage = null;
        var trainer = new MLContext(seed: 1).Clustering.Trainers.FuzzyCMeans(numberOfClusters: Blobs);
        double fit = Clock.Milliseconds(() => stage = trainer.Fit(data));
        Console.Write($"| {1e-6 * MemoryBenchmark.PeakBytes():N0} | {readings} | {fit / 1000:F1} ");
        Console.Write($"| {Clock.Milliseconds(() => Read(data)) / 1000:F1} ");
        double rand = Agreement.AdjustedRand(blobs.Classes, stage!.Transform(blobs.AsSingles()).Labels());
        Console.WriteLine($"| {stage.Model.Summary.Objective:R} | {rand:F3} |");
    }

    private static void Read(IDataView data)
    {
        using var cursor = data.GetRowCursor([data.Schema["Features"]]);
        var (getFeatures, features) = (cursor.GetGetter<VBuffer<float>>(data.Schema["Features"]), default(VBuffer<float>));
        while (cursor.MoveNext())
            getFeatures(ref features);
    }
}
