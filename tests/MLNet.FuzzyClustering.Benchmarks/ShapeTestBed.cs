using static MLNet.FuzzyClustering.Tests.Support.CurvedShapes;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>
/// Generated sets of many kinds, each with random sizes, scatter and gaps. No default has been tuned on them. A class below 0 is noise.
/// </summary>
internal static class ShapeTestBed
{
    public static readonly (string Name, Func<Random, LabeledRows> Draw)[] Kinds =
    [
        ("rings", random => Rings(random.Next(2, 5), Rows(random), Between(random, 0.05, 0.12), random)),
        ("moons", random => Moons(Rows(random), Between(random, 0.05, 0.12), random)),
        ("spirals", random => Spirals(random.Next(2, 4), Rows(random), Between(random, 0.7, 1.4), Between(random, 0.04, 0.12), random)),
        ("waves", random => Along(
            random.Next(2, 5), Rows(random), Between(random, 0.05, 0.12), random, (c, t) => [6 * t, c + (0.7 * Math.Sin(7 * t))])),
        ("helices", random => Along(
            2, Rows(random), Between(random, 0.08, 0.2), random, (c, t) => [.. Polar(1, (9 * t) + (Math.PI * c)), 5 * t])),
        ("moons in noise", random => AddNoise(Moons(Rows(random), 0.07, random), Between(random, 0.05, 0.25), random)),
        ("rings in 12 features", random => Lift(Rings(2, Rows(random), 0.08, random), 12, random)),
        ("round blobs", random => Blobs(random.Next(3, 16), random.Next(2, 9), stretch: 0, random)),
        ("long blobs", random => Blobs(random.Next(2, 6), random.Next(2, 7), stretch: Between(random, 2, 6), random)),
        ("blobs in noise", random => AddNoise(Blobs(random.Next(3, 7), 3, stretch: 0, random), Between(random, 0.02, 0.2), random)),
        ("skewed", random => Distort(Blobs(random.Next(2, 6), 6, stretch: 1, random), (x, _) => Math.Exp(0.6 * x))),
        ("rounded, with flags", random => Distort(
            Blobs(random.Next(2, 6), 8, stretch: 1, random), (x, j) => j < 2 ? Math.Sign(x) : Math.Round(1.5 * x))),
    ];

    private static int Rows(Random random) => random.Next(150, 600);

    private static double Between(Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    /// <summary>Gaussians whose centers lie at least 4 to 7 deviations apart. The whole is then stretched in one direction.</summary>
    private static LabeledRows Blobs(int count, int dimensions, double stretch, Random random)
    {
        double gap = Between(random, 4, 7);
        List<double[]> centers = [];
        for (double spread = 0.5; centers.Count < count; spread *= 1.01)
        {
            double[] center = DataSets.Point(dimensions, () => spread * random.NextGaussian());
            if (centers.TrueForAll(other => DataSets.SquaredDistance(center, other) > gap * gap))
                centers.Add(center);
        }

        var round = DataSets.Around(centers, [.. centers.Select(_ => random.Next(50, 200))], random);
        double[] direction = DataSets.Point(dimensions, random.NextGaussian);
        double Along(double[] row) => stretch * row.Zip(direction, (x, d) => x * d).Sum() / direction.Sum(d => d * d);
        return round with { Rows = [.. round.Rows.Select(row => row.Zip(direction, (x, d) => x + (Along(row) * d)).ToArray())] };
    }

    private static LabeledRows Distort(LabeledRows data, Func<double, int, double> map) =>
        (data with { Rows = data.Standardized().Rows.Map(map) }).Standardized();

    /// <summary>Adds a share of rows that are uniform in a box a little larger than the data's.</summary>
    private static LabeledRows AddNoise(LabeledRows data, double share, Random random)
    {
        (double Low, double High)[] box = [.. data.Rows[0].Select((_, j) => (data.Rows.Min(row => row[j]), data.Rows.Max(row => row[j])))];
        double[][] noise = [.. Enumerable.Range(0, (int)(share * data.Rows.Length))
            .Select(_ => Array.ConvertAll(box, side => side.Low + ((side.High - side.Low) * Between(random, -0.3, 1.3))))];
        return new([.. data.Rows, .. noise], [.. data.Classes, .. noise.Select(_ => -1)]);
    }

    /// <summary>Maps a plane into more features at random, and adds a little noise to each.</summary>
    private static LabeledRows Lift(LabeledRows data, int dimensions, Random random)
    {
        double[][] axes = [.. Enumerable.Range(0, dimensions).Select(_ => DataSets.Point(2, random.NextGaussian))];
        return data with
        {
            Rows = [.. data.Rows.Select(row =>
                Array.ConvertAll(axes, axis => (axis[0] * row[0]) + (axis[1] * row[1]) + (0.1 * random.NextGaussian())))],
        };
    }
}
