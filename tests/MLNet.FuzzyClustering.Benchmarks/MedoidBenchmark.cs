namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A whole default fit of fuzzy c-medoids, beside one of fuzzy c-means.</summary>
internal static class MedoidBenchmark
{
    private const int Rows = 100_000;

    private static readonly DistanceMetric[] Distances = [DistanceMetric.Euclidean, DistanceMetric.Cosine, DistanceMetric.Manhattan];

    public static void Run()
    {
        var trainers = new MLContext(seed: 1).Clustering.Trainers;
        Console.WriteLine($"{IterationTime.Machine} {Rows:N0} rows in blobs. A time is the median of five, taken in turns.\n");
        Console.WriteLine("| features, clusters | distance | `FuzzyCMeans`, ms | `FuzzyCMedoids`, ms | ratio |\n|---|---|---|---|---|");
        foreach (var (dimensions, clusters) in new[] { (4, 5), (16, 10), (64, 20) })
        {
            var data = DataSets.Blobs(clusters, dimensions, Rows / clusters, seed: 1).AsSingles().Cached();
            foreach (var distance in Distances)
            {
                var means = trainers.FuzzyCMeans(new() { NumberOfClusters = clusters, Distance = distance });
                var medoids = trainers.FuzzyCMedoids(numberOfClusters: clusters, distance: distance);
                double[] times = [.. Clock.InTurns(5, () => means.Fit(data), () => medoids.Fit(data)).Select(Clock.Median)];
                Console.WriteLine($"| {dimensions}, {clusters} | {distance} | {times[0]:F0} | {times[1]:F0} | {times[1] / times[0]:F1} |");
            }
        }
    }
}
