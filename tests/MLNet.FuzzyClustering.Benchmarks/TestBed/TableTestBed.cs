using static MLNet.FuzzyClustering.Benchmarks.TestBed.RandomSets;

namespace MLNet.FuzzyClustering.Benchmarks.TestBed;

/// <summary>Kinds of generated, standardized tables, each with a trait of real ones that misleads a likelihood or a graph.</summary>
internal static class TableTestBed
{
    public static readonly (string Name, Func<Random, LabeledRows> Draw)[] Tables =
    [
        ("skewed", random => Classes(6, random).Distort((x, _) => Math.Exp(0.6 * x))),
        ("very skewed", random => Classes(random.Next(3, 10), random).Distort((x, j) => j % 3 == 2 ? x : Math.Exp(x))),
        ("heavy tails", HeavyTails),
        ("rounded, with flags", random => Classes(8, random).Distort((x, j) => j < 2 ? Math.Sign(x) : Math.Round(1.5 * x))),
        ("rounded", random => Classes(random.Next(2, 6), random).Distort((x, _) => Math.Round(3 * x))),
        ("ratings", random => Classes(random.Next(6, 16), random).Distort((x, _) => Math.Clamp(Math.Round(1.3 * x), -2, 2))),
        ("counts", random => Classes(random.Next(4, 10), random).Distort((x, _) => Poisson(4 * Math.Exp(0.8 * x), random))),
        ("many zeros", random => Classes(random.Next(5, 10), random).Distort((x, j) => j % 2 == 0 ? Math.Max(x, 0) : x)),
        ("irrelevant features", random => Append(Classes(random.Next(2, 5), random), random.Next(2, 8), random.NextGaussian)),
        ("irrelevant skewed features", random => Append(Classes(4, random), random.Next(1, 4), () => Math.Exp(random.NextGaussian()))),
        ("a common size", random => Blobs(random.Next(2, 5), random.Next(4, 8), random).Stretch(random.Between(5, 12), random)
            .Distort((x, _) => Math.Exp(0.2 * x))),
        ("a few factors", random => Blobs(random.Next(2, 7), 4, random, gap: random.Between(3, 5)).Lift(random.Next(10, 40), 1, random)
            .Distort((x, _) => Math.Exp(0.3 * x))),
        ("overlapping", random => Blobs(random.Next(2, 6), random.Next(4, 12), random, gap: random.Between(2.5, 3.5))
            .Stretch(1, random).Standardized()),
        ("unequal covariances", UnequalCovariances),
    ];

    private static LabeledRows Classes(int dimensions, Random random) => Blobs(random.Next(2, 6), dimensions, random).Stretch(1, random);

    private static LabeledRows Append(LabeledRows data, int features, Func<double> next) =>
        (data with { Rows = [.. data.Rows.Select(double[] (row) => [.. row, .. DataSets.Point(features, next)])] }).Standardized();

    private static int Poisson(double mean, Random random)
    {
        int count = 0;
        for (double time = -Math.Log(1 - random.NextDouble()); time < mean; time -= Math.Log(1 - random.NextDouble()))
            count++;
        return count;
    }

    /// <summary>Student's t clusters with 3 degrees of freedom.</summary>
    private static LabeledRows HeavyTails(Random random) => Draw(
        Centers(random.Next(2, 7), random.Next(2, 9), random.Between(5, 8), random).Select(center => (random.Next(50, 300),
            new Func<double[]>(() => random.Near(center, 1 / Math.Sqrt(DataSets.Point(3, random.NextGaussian).Average(x => x * x)))))),
        random).Standardized();

    /// <summary>Gaussians that each have their own spread and their own long direction.</summary>
    private static LabeledRows UnequalCovariances(Random random) => Draw(
        from center in Centers(random.Next(2, 6), random.Next(3, 9), random.Between(5, 8), random)
        let stretch = Stretcher(center.Length, random.Between(0, 3), random)
        let scatter = random.Between(0.4, 1.6)
        select (random.Next(40, 250), new Func<double[]>(() =>
            [.. center.Zip(stretch(random.Near(new double[center.Length], scatter)), (x, y) => x + y)])), random).Standardized();
}
