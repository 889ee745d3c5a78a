namespace MLNet.FuzzyClustering.Benchmarks.TestBed;

/// <summary>The parts from which the kinds of generated sets are made. A class below 0 is noise.</summary>
internal static class RandomSets
{
    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    /// <summary>Points that lie at least a gap apart, and not much more.</summary>
    public static List<double[]> Centers(int count, int dimensions, double gap, Random random)
    {
        List<double[]> centers = [];
        for (double spread = 0.5; centers.Count < count; spread *= 1.01)
        {
            double[] center = DataSets.Point(dimensions, () => spread * random.NextGaussian());
            if (centers.TrueForAll(other => DataSets.SquaredDistance(center, other) > gap * gap))
                centers.Add(center);
        }

        return centers;
    }

    /// <summary>Round Gaussians of 50 to 200 rows, whose centers lie at least a gap apart, by default of 4 to 7 deviations.</summary>
    public static LabeledRows Blobs(int count, int dimensions, Random random, double? gap = null) => DataSets.Around(
        Centers(count, dimensions, gap ?? random.Between(4, 7), random), [.. Enumerable.Range(0, count).Select(_ => random.Next(50, 200))],
        random);

    /// <summary>Draws each cluster's rows with its own function, and shuffles them.</summary>
    public static LabeledRows Draw(IEnumerable<(int Size, Func<double[]> Next)> clusters, Random random)
    {
        (int Size, Func<double[]> Next)[] all = [.. clusters];
        int[] classes = [.. all.SelectMany((cluster, c) => Enumerable.Repeat(c, cluster.Size))];
        random.Shuffle(classes);
        return new(Array.ConvertAll(classes, c => all[c].Next()), classes);
    }

    /// <summary>Returns a point with Gaussian scatter added to it.</summary>
    public static double[] Near(this Random random, double[] point, double scatter) =>
        Array.ConvertAll(point, x => x + (scatter * random.NextGaussian()));

    /// <summary>Returns a function that stretches a row in one random direction, to 1 + <paramref name="stretch"/> times.</summary>
    public static Func<double[], double[]> Stretcher(int dimensions, double stretch, Random random)
    {
        double[] direction = DataSets.Point(dimensions, random.NextGaussian);
        return row =>
        {
            double along = stretch * row.Zip(direction, (x, d) => x * d).Sum() / direction.Sum(d => d * d);
            return [.. row.Zip(direction, (x, d) => x + (along * d))];
        };
    }

    public static LabeledRows Stretch(this LabeledRows data, double stretch, Random random) =>
        data with { Rows = [.. data.Rows.Select(Stretcher(data.Rows[0].Length, stretch, random))] };

    /// <summary>Maps each standardized value, given its feature's index, and standardizes the result.</summary>
    public static LabeledRows Distort(this LabeledRows data, Func<double, int, double> map) =>
        (data with { Rows = data.Standardized().Rows.Map(map) }).Standardized();

    /// <summary>Adds a share of rows that are uniform in the data's box, widened on each side by a share of its width.</summary>
    public static LabeledRows AddNoise(this LabeledRows data, double share, Random random, double margin = 0.3)
    {
        (double Low, double High)[] box = [.. data.Rows[0].Select((_, j) => (data.Rows.Min(row => row[j]), data.Rows.Max(row => row[j])))];
        double[][] noise = [.. Enumerable.Range(0, (int)(share * data.Rows.Length))
            .Select(_ => Array.ConvertAll(box, side => side.Low + ((side.High - side.Low) * random.Between(-margin, 1 + margin))))];
        return new([.. data.Rows, .. noise], [.. data.Classes, .. noise.Select(_ => -1)]);
    }

    /// <summary>Maps the rows linearly into more features at random, and adds Gaussian scatter to each.</summary>
    public static LabeledRows Lift(this LabeledRows data, int dimensions, double scatter, Random random)
    {
        double[][] axes = [.. Enumerable.Range(0, dimensions).Select(_ => DataSets.Point(data.Rows[0].Length, random.NextGaussian))];
        return data with
        {
            Rows = [.. data.Rows.Select(row => random.Near(Array.ConvertAll(axes, axis => axis.Zip(row, (a, x) => a * x).Sum()), scatter))],
        };
    }
}
