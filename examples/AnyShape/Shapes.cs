namespace AnyShape;

/// <summary>Generated data in two features. Each cluster is a curve or a point, with Gaussian scatter about it.</summary>
internal static class Shapes
{
    private static readonly Random Random = new(1);

    public static (string Name, int Clusters, double[][] Rows)[] All { get; } =
    [
        Draw("Moons", 2, 0.07, (c, t) => (c + Math.Cos(Math.PI * t), (c / 2.0) + ((1 - (2 * c)) * Math.Sin(Math.PI * t)))),
        Draw("Rings", 2, 0.1, (c, t) => Polar(1 + (1.2 * c), Math.Tau * t)),
        Draw("Spirals", 2, 0.07, (c, t) => Polar(0.6 + (2 * Math.Sqrt(t)), (Math.Tau * Math.Sqrt(t)) + (Math.PI * c))),
        Draw("Long clusters", 3, 0.2, (c, _) => Shift(Polar(2 * Gaussian(), Math.PI / 4), 1.6 * c)),
        Draw("Round blobs", 3, 1, (c, _) => Polar(2.6, Math.Tau * c / 3)),
    ];

    private static (string, int, double[][]) Draw(string name, int clusters, double scatter, Func<int, double, (double X, double Y)> curve)
    {
        var points = Enumerable.Range(0, 450).Select(i => curve(i % clusters, Random.NextDouble()));
        double Scatter(double value) => value + (scatter * Gaussian());
        return (name, clusters, [.. points.Select(double[] (point) => [Scatter(point.X), Scatter(point.Y)])]);
    }

    private static (double X, double Y) Polar(double radius, double angle) => (radius * Math.Cos(angle), radius * Math.Sin(angle));

    private static (double X, double Y) Shift((double X, double Y) point, double right) => (point.X + right, point.Y);

    private static double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - Random.NextDouble())) * Math.Cos(Math.Tau * Random.NextDouble());
}
