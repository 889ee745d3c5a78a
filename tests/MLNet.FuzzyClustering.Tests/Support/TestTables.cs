namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Shorthands for featurizing a table, and some tables.</summary>
internal static class TestTables
{
    public static readonly double Root2 = Math.Sqrt(2);

    public static IDataView Penguins => new MLContext().Data.LoadFromTextFile(
        Path.Combine(AppContext.BaseDirectory, "data", "penguins.csv"),
        new TextLoader.Options
        {
            Separators = [','],
            HasHeader = true,
            MissingRealsAsNaNs = true,
            Columns =
            [
                new("island", DataKind.String, 0), new("bill", DataKind.Single, 1), new("depth", DataKind.Single, 2),
                new("flipper", DataKind.Single, 3), new("mass", DataKind.Single, 4), new("sex", DataKind.String, 5),
                new("kind", DataKind.String, 6),
            ],
        });

    /// <summary>Fits the stage to all the columns of a table.</summary>
    public static TableFeaturizingTransformer Featurize(this ColumnTable table, TableFeaturizingOptions? options = null) =>
        new MLContext().Transforms.FeaturizeTable("Features", options, [.. table.Where(name => name != options?.ExampleWeightColumnName)])
            .Fit(table);

    public static double[][] Features(this ColumnTable table, TableFeaturizingOptions? options = null) =>
        table.Featurize(options).Apply(table);

    public static double[][] Apply(this ITransformer stage, IDataView data) => stage.Transform(data).Vectors("Features");

    /// <summary>The quantiles of a standard Gaussian at even steps, in shuffled order.</summary>
    public static double[] Gaussian(int rows, int seed = 1)
    {
        double[] values = [.. Enumerable.Range(0, rows).Select(i => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (i + 0.5) / rows))];
        new Random(seed).Shuffle(values);
        return values;
    }

    public static IEnumerable<T> Rows<T>(int count, Func<int, T> value) => Enumerable.Range(0, count).Select(value);

    public static double[] Standardize(IEnumerable<double> values)
    {
        double mean = values.Average(), deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return [.. values.Select(value => (value - mean) / deviation)];
    }

    /// <summary>Three segments of 100 rows in turn, each set apart in a number, a skewed amount, a category and partly in a flag.</summary>
    public static ColumnTable Customers(int seed = 1)
    {
        var random = new Random(seed);
        return new()
        {
            { "Tenure", Rows(300, i => 10 + (25 * (i % 3)) + (3 * random.NextGaussian())) },
            { "Spend", Rows(300, i => Math.Exp(3 + (2 * ((i + 1) % 3)) + (0.3 * random.NextGaussian()))) },
            { "Plan", Rows(300, i => (string?)$"plan {(random.Next(20) == 0 ? random.Next(3) : i % 3)}") },
            { "Paperless", Rows(300, i => random.NextDouble() < (i % 3 == 0 ? 0.95 : 0.05)) },
        };
    }
}
