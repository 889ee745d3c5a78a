using System.Globalization;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Rows, and the class that each was drawn from or measured on.</summary>
internal sealed record LabeledRows(double[][] Rows, int[] Classes)
{
    public int NumberOfClasses => Classes.Max() + 1;

    /// <summary>Each feature with mean 0 and variance 1.</summary>
    public LabeledRows Standardized()
    {
        double[] mean = [.. Rows[0].Select((_, j) => Rows.Average(row => row[j]))];
        double[] deviation = [.. mean.Select((m, j) => Math.Sqrt(Rows.Average(row => (row[j] - m) * (row[j] - m))))];
        return this with { Rows = Rows.Map((value, j) => (value - mean[j]) / deviation[j]) };
    }
}

internal static class DataSets
{
    public static LabeledRows Iris => Read(Path.Combine(AppContext.BaseDirectory, "data", "iris.csv"));

    public static LabeledRows Wine => Read(Path.Combine(AppContext.BaseDirectory, "data", "wine.csv"));

    /// <summary>Reads a file with a header line, and with the class in its last column.</summary>
    public static LabeledRows Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        List<string> names = [.. lines.Select(line => line[^1]).Distinct()];
        return new(
            [.. lines.Select(line => Array.ConvertAll(line[..^1], text => double.Parse(text, CultureInfo.InvariantCulture)))],
            [.. lines.Select(line => names.IndexOf(line[^1]))]);
    }

    public static double[][] Uniform(int rows, int dimensions, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, rows).Select(_ => Point(dimensions, () => random.NextSingle()))];
    }

    /// <summary>Gaussian blobs of unit variance in shuffled order, with centers strewn at random at least 10 apart.</summary>
    public static LabeledRows Blobs(int count, int dimensions, int rowsEach, int seed)
    {
        const double Separation = 10;
        var random = new Random(seed);
        double side = 2 * Separation * Math.Pow(count, 1.0 / dimensions);
        List<double[]> centers = [];
        while (centers.Count < count)
        {
            double[] center = Point(dimensions, () => side * random.NextDouble());
            if (centers.All(other => SquaredDistance(center, other) >= Separation * Separation))
                centers.Add(center);
        }

        return Around(centers, Enumerable.Repeat(rowsEach, count), random);
    }

    /// <summary>Blobs whose centers are about a gap apart. In many dimensions that can be less than their radius.</summary>
    public static LabeledRows WideBlobs(int dimensions, double gap, int[] sizes, int seed)
    {
        var random = new Random(seed);
        double spread = gap / Math.Sqrt(2 * dimensions);
        return Around([.. sizes.Select(_ => Point(dimensions, () => spread * random.NextGaussian()))], sizes, random);
    }

    /// <summary>Rows of length 1 in overlapping clusters of unequal size. The features' variances fall, as in embeddings.</summary>
    public static LabeledRows Embeddings(int rows, int dimensions, int clusters, double spread, int seed)
    {
        var random = new Random(seed);
        double[] shares = Point(clusters, () => Point(3, () => -Math.Log(1 - random.NextDouble())).Sum());
        var blobs = Around(
            [.. shares.Select(_ => Point(dimensions, () => spread * random.NextGaussian()))],
            shares.Select(share => (int)Math.Ceiling(rows * share / shares.Sum())),
            random);
        double[] scales = [.. Enumerable.Range(1, dimensions).Select(j => Math.Pow(j, -0.35))];
        foreach (double[] row in blobs.Rows)
        {
            double length = Math.Sqrt(row.Zip(scales, (value, scale) => value * value * scale * scale).Sum());
            for (int j = 0; j < dimensions; j++)
                row[j] *= scales[j] / length;
        }

        return blobs;
    }

    /// <summary>The generator of Falasconi et al. (2010): centers a separation apart on average, and none nearer than half of it.</summary>
    public static LabeledRows StabilityPaper(int count, int dimensions, double separation, int seed)
    {
        var random = new Random(seed);
        List<double[]> centers = [];
        while (centers.Count < count)
        {
            double[] center = Point(dimensions, () => separation / Math.Sqrt(2 * dimensions) * random.NextGaussian());
            if (centers.Any(other => SquaredDistance(center, other) < separation * separation / 4))
                centers.Clear();
            else
                centers.Add(center);
        }

        return Around(centers, Enumerable.Repeat(50, count), random);
    }

    /// <summary>Gaussian blobs of unit variance and the given sizes, in shuffled order.</summary>
    public static LabeledRows Around(IReadOnlyList<double[]> centers, IEnumerable<int> sizes, Random random)
    {
        int[] classes = [.. sizes.SelectMany((size, c) => Enumerable.Repeat(c, size))];
        random.Shuffle(classes);
        return new([.. classes.Select(c => Array.ConvertAll(centers[c], value => value + random.NextGaussian()))], classes);
    }

    public static double NextGaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double[] Point(int dimensions, Func<double> next) => [.. Enumerable.Range(0, dimensions).Select(_ => next())];

    public static double SquaredDistance(IEnumerable<double> x, IEnumerable<double> y) => x.Zip(y, (a, b) => (a - b) * (a - b)).Sum();

    /// <summary>A copy of the rows, with a function of each value and its feature's index.</summary>
    public static double[][] Map(this IEnumerable<IEnumerable<double>> rows, Func<double, int, double> map) =>
        [.. rows.Select(row => row.Select(map).ToArray())];
}
