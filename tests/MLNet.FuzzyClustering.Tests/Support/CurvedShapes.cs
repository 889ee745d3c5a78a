namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Clusters that lie along curves, with Gaussian scatter about them.</summary>
internal static class CurvedShapes
{
    /// <summary>Concentric circles of radius 1, 2 and so on.</summary>
    public static LabeledRows Rings(int count, int rowsEach, double scatter, Random random) =>
        Along(count, rowsEach, scatter, random, (c, t) => Polar(c + 1, Math.Tau * t));

    /// <summary>Two half circles of radius 1 that hook into each other.</summary>
    public static LabeledRows Moons(int rowsEach, double scatter, Random random) => Along(
        2, rowsEach, scatter, random, (c, t) => [c + Math.Cos(Math.PI * t), (c / 2.0) + ((1 - (2 * c)) * Math.Sin(Math.PI * t))]);

    /// <summary>The arms of a spiral, which lie 1 apart and are evenly filled.</summary>
    public static LabeledRows Spirals(int count, int rowsEach, double turns, double scatter, Random random) =>
        Along(count, rowsEach, scatter, random, (c, t) =>
        {
            double turn = Math.Sqrt((0.3 * 0.3) + (t * turns * (turns + 0.6)));
            return Polar(count * turn, Math.Tau * (turn + ((double)c / count)));
        });

    /// <summary>Draws each cluster around its curve, which maps the cluster and a number from 0 to 1 to a point.</summary>
    public static LabeledRows Along(int count, int rowsEach, double scatter, Random random, Func<int, double, double[]> curve)
    {
        int[] classes = [.. Enumerable.Range(0, count * rowsEach).Select(i => i % count)];
        return new(
            Array.ConvertAll(classes, c => Array.ConvertAll(curve(c, random.NextDouble()), x => x + (scatter * random.NextGaussian()))),
            classes);
    }

    public static double[] Polar(double radius, double angle) => [radius * Math.Cos(angle), radius * Math.Sin(angle)];
}
