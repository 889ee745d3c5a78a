using static MLNet.FuzzyClustering.Benchmarks.TestBed.RandomSets;
using static MLNet.FuzzyClustering.Tests.Support.CurvedShapes;

namespace MLNet.FuzzyClustering.Benchmarks.TestBed;

/// <summary>Kinds of generated sets that one can see, in two or three dimensions. Their sizes, scatter and gaps are random.</summary>
internal static class ShapeTestBed
{
    public static readonly (string Name, Func<Random, LabeledRows> Draw)[] Curves =
    [
        ("rings", random => Rings(random.Next(2, 5), Rows(random), random.Between(0.05, 0.12), random)),
        ("moons", random => Moons(Rows(random), random.Between(0.05, 0.12), random)),
        ("spirals", random => Spirals(random.Next(2, 4), Rows(random), random.Between(0.7, 1.4), random.Between(0.04, 0.12), random)),
        ("waves", random => Along(
            random.Next(2, 5), Rows(random), random.Between(0.05, 0.12), random, (c, t) => [6 * t, c + (0.7 * Math.Sin(7 * t))])),
        ("helices", random => Along(
            2, Rows(random), random.Between(0.08, 0.2), random, (c, t) => [.. Polar(1, (9 * t) + (Math.PI * c)), 5 * t])),
        ("moons in noise", random => Moons(Rows(random), 0.07, random).AddNoise(random.Between(0.05, 0.25), random)),
        ("rings in 12 features", random => Rings(2, Rows(random), 0.08, random).Lift(12, scatter: 0.1, random)),
        ("winding bands", random => Bands(random.Next(3, 8), random.Next(40, 100), random)),
        ("winding bands in noise", random => Bands(random.Next(5, 10), random.Next(120, 250), random)
            .AddNoise(random.Between(0.03, 0.12), random, margin: 0.05)),
        ("a ring around blobs", RingAroundBlobs),
        ("a chain of rings", random => Along(
            random.Next(2, 5), Rows(random), random.Between(0.03, 0.1), random,
            (c, t) => Polar(1, Math.Tau * t) is [var x, var y] ? [x + (1.3 * c), c % 2 * y, (1 - (c % 2)) * y] : [])),
    ];

    public static readonly (string Name, Func<Random, LabeledRows> Draw)[] Convex =
    [
        ("round blobs", random => Blobs(random.Next(3, 16), random.Next(2, 9), random)),
        ("touching blobs", random => Blobs(random.Next(2, 16), 2, random, gap: random.Between(3, 4))),
        ("many blobs", random => Blobs(random.Next(20, 50), 2, random, gap: random.Between(4, 6))),
        ("blobs of a few rows", random => DataSets.Around(
            Centers(4, 2, random.Between(5, 8), random), [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(15, 50))],
            random)),
        ("unequal blobs", UnequalBlobs),
        ("blobs in noise", random => Blobs(random.Next(3, 7), 3, random).AddNoise(random.Between(0.02, 0.2), random)),
        ("long blobs", random => Blobs(random.Next(2, 6), random.Next(2, 7), random).Stretch(random.Between(2, 6), random)),
        ("tilted ellipses", random => Draw(
            from center in Centers(random.Next(3, 7), 2, random.Between(8, 12), random)
            let stretch = Stretcher(2, random.Between(0.5, 4), random)
            select (Rows(random) / 2, new Func<double[]>(() => Add(center, stretch(random.Near([0, 0], 0.8))))), random)),
        ("crossing lines", CrossingLines),
        ("a core in a halo", random => Draw(
            [(Rows(random), () => random.Near([0, 0], 1)), .. Centers(random.Next(1, 3), 2, 1.5, random).Select(center =>
                (Rows(random), new Func<double[]>(() => random.Near(center, 0.08))))], random)),
        ("tiles", random => Tiles(random.Next(2, 4), random.Next(1, 4), random.Between(1, 2), random)),
        ("stripes", random => Tiles(1, random.Next(2, 6), random.Between(5, 15), random)),
    ];

    private static int Rows(Random random) => random.Next(150, 600);

    private static double[] Add(double[] first, double[] second) => [.. first.Zip(second, (x, y) => x + y)];

    /// <summary>Evenly filled bands along random walks that turn smoothly, and that stop before they come near another band.</summary>
    private static LabeledRows Bands(int count, int rowsPerLength, Random random)
    {
        const double Step = 0.1;
        double radius = random.Between(0.15, 0.4), distance = (2 * radius) + random.Between(0.3, 0.6), side = 3 * Math.Sqrt(count);
        List<List<double[]>> paths = [];
        bool IsFree(double[] point) => point.All(x => x > 0 && x < side)
            && paths.SelectMany(path => path).All(other => DataSets.SquaredDistance(point, other) > distance * distance);
        for (; paths.Count < count; side *= 1.001)
        {
            var (heading, turn, steps) = (random.Between(0, Math.Tau), random.Between(-0.08, 0.08), random.Next(20, 100));
            List<double[]> path = [];
            for (double[] point = DataSets.Point(2, () => random.Between(0, side)); path.Count < steps && IsFree(point);)
            {
                path.Add(point);
                point = Add(point, Polar(Step, heading += turn += 0.01 * random.NextGaussian()));
            }

            if (path.Count >= 15)
                paths.Add(path);
        }

        return Draw(
            paths.Select(path => ((int)(rowsPerLength * Step * path.Count), new Func<double[]>(() =>
                Add(path[random.Next(path.Count)], Polar(radius * Math.Sqrt(random.NextDouble()), random.Between(0, Math.Tau)))))),
            random);
    }

    private static LabeledRows RingAroundBlobs(Random random)
    {
        var centers = Centers(random.Next(1, 4), 2, random.Between(6, 9), random);
        double radius = centers.Max(center => Math.Sqrt(center.Sum(x => x * x))) + random.Between(6, 9), turns = random.Between(0.6, 1.1);
        return Draw(
            [
                (2 * Rows(random), () => random.Near(Polar(radius, Math.Tau * Math.Min(turns, 1) * random.NextDouble()), 0.5)),
                .. centers.Select(center => (Rows(random) / 2, new Func<double[]>(() => random.Near(center, 1)))),
            ],
            random);
    }

    /// <summary>Round Gaussians that differ up to 6 times in spread and up to 20 times in size.</summary>
    private static LabeledRows UnequalBlobs(Random random) => Draw(
        from center in Centers(random.Next(3, 8), 2, random.Between(6, 9), random)
        let scatter = 0.3 * Math.Pow(6, random.NextDouble())
        select ((int)(40 * Math.Pow(20, random.NextDouble())), new Func<double[]>(() => random.Near(center, scatter))), random);

    /// <summary>Long Gaussians that cross each other near their middles.</summary>
    private static LabeledRows CrossingLines(Random random)
    {
        var (count, first, scatter) = (random.Next(2, 5), random.Between(0, Math.PI), random.Between(0.02, 0.08));
        return Draw(
            from c in Enumerable.Range(0, count)
            let center = random.Near([0, 0], 0.3)
            select (Rows(random), new Func<double[]>(() =>
                random.Near(Add(center, Polar(random.NextGaussian(), first + (Math.PI * c / count))), scatter))), random);
    }

    /// <summary>A grid of evenly filled rectangles of height 1, with narrow gaps between them.</summary>
    private static LabeledRows Tiles(int columns, int rows, double width, Random random)
    {
        var (gap, size) = (random.Between(0.25, 0.6), (int)(random.Between(80, 200) * width));
        return Draw(
            from column in Enumerable.Range(0, columns)
            from row in Enumerable.Range(0, rows)
            select (size, new Func<double[]>(() =>
                [(column * (width + gap)) + random.Between(0, width), (row * (1 + gap)) + random.NextDouble()])), random);
    }
}
