namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Makes imprecise rows, and gives them to ML.NET with the knots in the columns A to D, and Weight and Label.</summary>
internal static class Trapezoids
{
    public static FuzzyEMTrainer.Options Options(int clusters, Action<FuzzyEMTrainer.Options>? configure = null)
    {
        var options = new FuzzyEMTrainer.Options
        {
            SupportLowerColumnName = "A",
            CoreLowerColumnName = "B",
            CoreUpperColumnName = "C",
            SupportUpperColumnName = "D",
            NumberOfClusters = clusters,
        };
        configure?.Invoke(options);
        return options;
    }

    public static Trapezoid[][] Blur(this double[][] rows, Func<double, Trapezoid> blur) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(row, value => blur(value)));

    /// <summary>Equation 35 of Quost and Denœux (2010), corrected: the core reaches up to r from the value, and a ramp up to s.</summary>
    public static Trapezoid Fuzzify(this Random random, double value, double r, double s)
    {
        double lower = value - (r * random.NextDouble()), upper = value + (r * random.NextDouble());
        return new(lower - (s * random.NextDouble()), lower, upper, upper + (s * random.NextDouble()));
    }

    /// <summary>Any kind of observation that holds the value.</summary>
    public static Trapezoid AnyKind(this Random random, double value) => random.Next(10) switch
    {
        0 => Trapezoid.Missing,
        1 => Trapezoid.AtMost(value + random.NextDouble()),
        2 => random.Fuzzify(value, 1, 1) with { CoreUpper = double.PositiveInfinity, SupportUpper = double.PositiveInfinity },
        3 => Rounded(value, 1),
        4 => Trapezoid.Triangle(value - random.NextDouble(), value, value + random.NextDouble()),
        5 => random.Fuzzify(value, 1e-3, 1e-9),
        6 or 7 => Trapezoid.Precise(value),
        _ => random.Fuzzify(value, 0.5, 2),
    };

    public static Trapezoid Rounded(double value, double step) =>
        Trapezoid.Interval(step * Math.Floor(value / step), step * (Math.Floor(value / step) + 1));

    public static Trapezoid[][] MapKnots(this Trapezoid[][] rows, Func<double, int, double> map) => Array.ConvertAll(rows, row =>
        row.Select((t, j) => new Trapezoid(map(t.SupportLower, j), map(t.CoreLower, j), map(t.CoreUpper, j), map(t.SupportUpper, j)))
            .ToArray());

    public static IDataView AsKnots(this Trapezoid[][] rows, double[]? weights = null, int[]? classes = null) =>
        Of([.. rows.Select((row, i) => KnotRow.Of(row) with { Weight = weights?[i] ?? 1, Label = classes?[i] ?? 0 })], rows[0].Length);

    public static IDataView Of(IEnumerable<KnotRow> rows, int features) => new MLContext().Data.LoadFromEnumerable(rows, Schema(features));

    public static SchemaDefinition Schema(int features)
    {
        var schema = SchemaDefinition.Create(typeof(KnotRow));
        foreach (var column in schema.Where(column => column.ColumnType is VectorDataViewType))
            column.ColumnType = new VectorDataViewType(NumberDataViewType.Double, features);
        return schema;
    }
}

internal sealed record KnotRow
{
    public double[]? A { get; set; }

    public double[]? B { get; set; }

    public double[]? C { get; set; }

    public double[]? D { get; set; }

    public double Weight { get; set; } = 1;

    public float Label { get; set; }

    public static KnotRow Of(Trapezoid[] row) => new()
    {
        A = [.. row.Select(value => value.SupportLower)],
        B = [.. row.Select(value => value.CoreLower)],
        C = [.. row.Select(value => value.CoreUpper)],
        D = [.. row.Select(value => value.SupportUpper)],
    };
}
