namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>Generated data that departs from equal round Gaussians in one way at a time.</summary>
internal static class VariedMixtures
{
    public enum Kind
    {
        Round,
        UnequalSizes,
        UnequalSpreads,
        Long,
        HeavyTails,
        Skewed,
    }

    /// <summary>One set for each kind, count and number of features.</summary>
    public static IEnumerable<(Kind Kind, LabeledRows Data)> All(int firstSeed) => (
        from kind in Enum.GetValues<Kind>()
        from count in (int[])[2, 3, 5, 8, 12, 25]
        from dimensions in (int[])[2, 4, 10, 40]
        select (kind, count, dimensions))
        .Select((cell, i) => (cell.kind, Draw(cell.kind, cell.count, cell.dimensions, new(firstSeed + i))));

    private static LabeledRows Draw(Kind kind, int count, int dimensions, Random random)
    {
        var centers = DrawCenters(count, dimensions, gap: 5 + (4 * random.NextDouble()), random);
        double Factor(double most) => Math.Pow(most, (2 * random.NextDouble()) - 1);
        int[] classes = [.. centers.SelectMany((_, c) => Enumerable.Repeat(c, kind == Kind.UnequalSizes ? (int)(100 * Factor(5)) : 100))];
        random.Shuffle(classes);
        double[] spreads = DataSets.Point(count, () => Factor(2));
        double[][] axes = [.. centers.Select(_ => DataSets.Point(dimensions, () => random.NextGaussian() / Math.Sqrt(dimensions)))];
        return new([.. classes.Select(c => centers[c].Zip(Offset(c), (center, offset) => center + offset).ToArray())], classes);

        IEnumerable<double> Offset(int c)
        {
            double[] noise = DataSets.Point(dimensions, random.NextGaussian);
            double along = 3 * random.NextGaussian();

            // Dividing by this gives Student's t with five degrees of freedom.
            double chi = Math.Sqrt(DataSets.Point(5, random.NextGaussian).Average(x => x * x));
            return kind switch
            {
                Kind.UnequalSpreads => noise.Select(x => x * spreads[c]),
                Kind.Long => noise.Zip(axes[c], (x, axis) => (x / 2) + (along * axis)),
                Kind.HeavyTails => noise.Select(x => x / chi),
                Kind.Skewed => noise.Select(x => Math.Exp(0.7 * x)),
                _ => noise,
            };
        }
    }

    /// <summary>The cloud of centers widens only when there is no room for the next, so most have a neighbor near the gap.</summary>
    private static List<double[]> DrawCenters(int count, int dimensions, double gap, Random random)
    {
        List<double[]> centers = [];
        double spread = gap / Math.Sqrt(2 * dimensions);
        while (centers.Count < count)
        {
            double[] center = DataSets.Point(dimensions, () => spread * random.NextGaussian());
            if (centers.All(other => DataSets.SquaredDistance(center, other) >= gap * gap))
                centers.Add(center);
            else
                spread *= 1.005;
        }

        return centers;
    }
}
