namespace Pictures;

/// <summary>Generated points in the plane. Every scene has the same seed.</summary>
internal sealed class Scene
{
    private readonly Random _random = new(1);
    private readonly List<double[]> _points = [];

    public double[][] Points => [.. _points];

    /// <summary>Adds a Gaussian cluster, whose first axis is turned from the horizontal by some degrees.</summary>
    public Scene Blob(int rows, double x, double y, double deviation = 1, double? secondDeviation = null, double degrees = 0)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        for (int row = 0; row < rows; row++)
        {
            var (along, across) = (deviation * Gaussian(), (secondDeviation ?? deviation) * Gaussian());
            _points.Add([x + (cos * along) - (sin * across), y + (sin * along) + (cos * across)]);
        }

        return this;
    }

    /// <summary>Adds points that are uniform in a square.</summary>
    public Scene Noise(int rows, double from, double to)
    {
        double Draw() => from + ((to - from) * _random.NextDouble());
        _points.AddRange(Enumerable.Range(0, rows).Select(double[] (_) => [Draw(), Draw()]));
        return this;
    }

    public double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
}
