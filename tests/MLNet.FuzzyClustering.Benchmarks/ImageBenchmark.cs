namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The spatial term on a noisy scene of three levels, and its time on a large color picture.</summary>
internal static class ImageBenchmark
{
    private static readonly MLContext Context = new(seed: 1);

    public static void Run()
    {
        const int Side = 96;
        var random = new Random(1);
        int[] levels = CreateLevels(Side);
        float[] gaussian = Array.ConvertAll(levels, level => level + (float)(0.5 * random.NextGaussian()));
        float[] speckled = Array.ConvertAll(levels, level => random.NextDouble() < 0.2 ? 2f * random.Next(2) : level);
        Console.WriteLine("| noise | window | without neighbors | α = 1 | α = 4 |\n|---|---|---|---|---|");
        foreach (var (name, values) in new[] { ("Gaussian, deviation 0.5", gaussian), ("a fifth black or white", speckled) })
        {
            foreach (var statistic in Enum.GetValues<NeighborhoodStatistic>())
            {
                var pixels = Context.Data.LoadFromRaster(values, Side, Side, RasterLayout.Planar, new() { Statistic = statistic });
                var shares = new double?[] { null, 1, 4 }.Select(weight => $"{100 * ShareOfRightPixels(pixels, levels, weight):F1}%");
                Console.WriteLine($"| {name} | {statistic} | {string.Join(" | ", shares)} |");
            }
        }

        TimeColorPicture(side: 2000, random);
    }

    /// <summary>A disk on two bands.</summary>
    private static int[] CreateLevels(int side) =>
    [
        .. from y in Enumerable.Range(0, side)
           from x in Enumerable.Range(0, side)
           select double.Hypot(x - (0.6 * side), y - (0.5 * side)) < 0.29 * side ? 2 : x < 0.34 * side ? 0 : 1,
    ];

    private static FuzzyClusteringTransformer<FuzzyCMeansModel> Fit(IDataView pixels, double? weight) => Context.Clustering.Trainers
        .FuzzyCMeans(weight is null ? new FuzzyCMeansTrainer.Options { NumberOfClusters = 3 }
            : new() { NumberOfClusters = 3, NeighborhoodColumnName = "Neighborhood", SpatialWeight = weight.Value })
        .Fit(pixels);

    private static double ShareOfRightPixels(IDataView pixels, int[] levels, double? weight)
    {
        var stage = Fit(pixels, weight);
        int Rank(int label) => stage.Model.Centers.Count(center => center[0] < stage.Model.Centers[label - 1][0]);
        return stage.Transform(pixels).Labels().Zip(levels).Average(pixel => Rank(pixel.First) == pixel.Second ? 1 : 0);
    }

    private static void TimeColorPicture(int side, Random random)
    {
        float[] values = [.. CreateLevels(side).SelectMany(level =>
            Enumerable.Range(0, 3).Select(band => (band == level ? 1 : 0) + (float)(0.3 * random.NextGaussian())))];
        void Segment(double? weight, NeighborhoodStatistic statistic = default) =>
            Fit(Context.Data.LoadFromRaster(values, side, side, RasterLayout.Interleaved, new() { Statistic = statistic }), weight);

        double[] times = [.. Clock.InTurns(7, () => Segment(null), () => Segment(4), () => Segment(4, NeighborhoodStatistic.Median))
            .Select(Clock.Median)];
        Console.WriteLine($"\n{IterationTime.Machine} Loading and fitting {side} x {side} color pixels takes {times[0]:F0} ms.");
        Console.WriteLine($"With the mean it takes {times[1] / times[0]:F2} times as long, and with the median {times[2] / times[0]:F2}.");
    }
}
