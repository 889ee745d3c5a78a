namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>The data of Glenn, Zare and Gader (2015), and of the paper on Bayesian possibilistic c-means.</summary>
internal static class PaperData
{
    public static double[][] TwoCenters => [[1, 2], [4, 4]];

    public static double[][] FourCenters => [[4.5, 1], [1, 4.5], [1, 1], [4.5, 4.5]];

    /// <summary>Points 0 to 14. Point 7 lies between the wings.</summary>
    public static double[][] Butterfly =>
    [
        [0.5, 2], [1, 1.5], [1, 2.5], [1.5, 1], [1.5, 2], [2, 1.5], [2, 2.5], [2.5, 2],
        [3, 1.5], [3, 2.5], [3.5, 1], [3.5, 2], [4, 1.5], [4, 2.5], [4.5, 2],
    ];

    public static double[][] TwoClusters(int seed) => DataSets.Around(TwoCenters, [250, 250], new(seed)).Rows;

    public static double[][] FourClusters(int seed)
    {
        var random = new Random(seed);
        return [.. FourCenters.SelectMany(center => random.Blob(200, center[0], center[1], Math.Sqrt(0.5)))];
    }

    /// <summary>The example of Figure 10.</summary>
    public static double[][] FourComponents(int seed)
    {
        var random = new Random(seed);
        (double X, double Y, double Variance)[] components = [(2, 2, 2), (2, 9, 0.25), (9, 2, 0.75), (9, 9, 2)];
        return [.. components.SelectMany(component => random.Blob(200, component.X, component.Y, Math.Sqrt(component.Variance)))];
    }

    /// <summary>The generator of Tables I to III: unit Gaussians of 30 to 100 rows, times a factor, with means in [−10, 10].</summary>
    public static LabeledRows RandomClusters(int dimensions, int count, Random random, int factor = 1) => DataSets.Around(
        [.. Enumerable.Range(0, count).Select(_ => DataSets.Point(dimensions, () => (20 * random.NextDouble()) - 10))],
        [.. Enumerable.Range(0, count).Select(_ => factor * random.Next(30, 101))], random);

    /// <summary>Unit blobs of 100 rows at least 7 apart, and then 375 uniform rows for each 600 of those, which is 38%.</summary>
    public static (double[][] Rows, double[][] Centers) BlobsInNoise(int count, int seed)
    {
        var (random, side) = (new Random(seed), 14 * Math.Sqrt(count));
        List<double[]> centers = [];
        while (centers.Count < count)
        {
            double[] next = DataSets.Point(2, () => side * random.NextDouble());
            if (centers.All(other => DataSets.SquaredDistance(next, other) >= 7 * 7))
                centers.Add(next);
        }

        double[][] blobs = DataSets.Around(centers, centers.Select(_ => 100), random).Rows;
        var noise = Enumerable.Range(0, blobs.Length * 375 / 600)
            .Select(_ => DataSets.Point(2, () => ((side + 8) * random.NextDouble()) - 4));
        return ([.. blobs, .. noise], [.. centers]);
    }
}
