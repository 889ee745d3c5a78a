namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Weighted rows in overlapping blobs, and centers to take one iteration from.</summary>
internal sealed record Step(double[][] Rows, double[] Weights, double[][] Start)
{
    /// <summary>Rows, features and clusters on either side of each vector's, tile's and block's size.</summary>
    public static TheoryData<int, int, int> Shapes => new()
    {
        { 33, 1, 2 }, { 95, 2, 3 }, { 161, 3, 4 }, { 320, 4, 1 }, { 321, 5, 5 }, { 700, 8, 2 }, { 450, 11, 3 },
    };

    public IDataView Data => Rows.AsDoubles(Weights);

    public static Step Create(int rows, int dimensions, int clusters, double missing = 0)
    {
        var random = new Random(rows);
        double[][] start = [.. Enumerable.Range(0, clusters).Select(c => DataSets.Point(dimensions, () => 5 + c + random.NextGaussian()))];
        return new(
            Enumerable.Range(0, rows).Select(i => start[i % clusters])
                .Map((value, j) =>
                    j > 0 && random.NextDouble() < missing ? double.NaN : value + (random.NextGaussian() * (1 + (j % 3 / 2.0)))),
            DataSets.Point(rows, () => 0.5 + (3 * random.NextDouble())), start);
    }

    /// <summary>Sets the options to take that one iteration.</summary>
    public T Once<T>(T options) where T : FixedCountClusteringOptions
    {
        options.ExampleWeightColumnName = "Weight";
        return Train.Steps(options, Start, iterations: 1);
    }

    /// <summary>The weighted sum of a function of the rows.</summary>
    public double Total(Func<double[], double> term) => Rows.Select((row, i) => Weights[i] * term(row)).Sum();

    public double[][] Each(Func<double[], double[]> function) => Array.ConvertAll(Rows, row => function(row));
}
