namespace ImageSegmentation;

/// <summary>A lake and a river among fields and a wood. The noise in each color is about half the distance between two regions.</summary>
internal static class NoisyScene
{
    private const int Width = 200, Height = 150;
    private const double Noise = 40;

    private static readonly double[][] Colors = [[165, 160, 95], [95, 130, 80], [85, 125, 165]];

    /// <summary>Draws the scene into a file, and returns the path.</summary>
    public static string Save(string path)
    {
        var random = new Random(1);
        double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        using var image =
            Pictures.Create(Width, Height, (x, y) => Array.ConvertAll(Colors[RegionAt(x, y)], value => value + (Noise * Gaussian())));
        image.Save(path);
        return path;
    }

    /// <summary>Returns the share of the pixels that have the commonest label of their region.</summary>
    public static double ShareOfRightPixels(int[,] labels) => labels.Cast<int>().Index()
        .GroupBy(pixel => RegionAt(pixel.Index % Width, pixel.Index / Width), pixel => pixel.Item)
        .Sum(region => region.CountBy(label => label).Max(count => count.Value)) / (double)labels.Length;

    private static int RegionAt(int x, int y) =>
        double.Hypot((x - 140) / 1.5, y - 45) < 27 + (3 * Math.Sin(x / 7.0)) || Math.Abs(y - 118 - (12 * Math.Sin(x / 21.0))) < 8 ? 2
        : x + (0.5 * y) + (9 * Math.Sin(y / 11.0)) < 125 ? 1
        : 0;
}
