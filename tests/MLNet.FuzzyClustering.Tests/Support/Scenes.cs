namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Data in a plane that sets the trainers apart.</summary>
internal static class Scenes
{
    public static double[][] Square(double side) => [[0, 0], [side, 0], [0, side], [side, side]];

    public static double[][] Blob(this Random random, int rows, double x, double y, double deviation) =>
        [.. Enumerable.Range(0, rows)
            .Select(double[] (_) => [x + (deviation * random.NextGaussian()), y + (deviation * random.NextGaussian())])];

    /// <summary>Tilted parallel bars of 150 rows, each 30 long, with a deviation of 0.2 across and a gap of 2 between them.</summary>
    public static LabeledRows Bars(int count, int seed)
    {
        var random = new Random(seed);
        int[] classes = [.. Enumerable.Range(0, 150 * count).Select(i => i % count)];
        return new(
            [.. classes.Select(c => (Along: 30 * random.NextDouble(), Across: (2 * c) + (0.2 * random.NextGaussian())))
                .Select(double[] (point) => [(0.8 * point.Along) - (0.6 * point.Across), (0.6 * point.Along) + (0.8 * point.Across)])],
            classes);
    }

    /// <summary>
    /// Four unit blobs of 75 rows on a square of side 10, and then uniform noise on [−5, 15]² that makes up a share of all.
    /// </summary>
    public static double[][] SquareInNoise(double share, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Square(10).SelectMany(corner => random.Blob(75, corner[0], corner[1], 1)),
            .. Enumerable.Range(0, (int)Math.Round(300 * share / (1 - share)))
                .Select(_ => DataSets.Point(2, () => (20 * random.NextDouble()) - 5)),
        ];
    }

    /// <summary>The furthest that a true center is from its nearest fitted one.</summary>
    public static double WorstMiss(double[][] truth, FuzzyClusteringModel model) =>
        Math.Sqrt(truth.Max(point => model.Centers.Min(center => DataSets.SquaredDistance(point, center))));
}
