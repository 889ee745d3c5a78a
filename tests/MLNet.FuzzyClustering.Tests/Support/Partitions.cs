namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Partitions that the library did not make, as data.</summary>
internal static class Partitions
{
    public static ClusteringCatalog Clustering => new MLContext(seed: 1).Clustering;

    /// <summary>A view with the column Membership, Weight and Label, and with Features if there are rows.</summary>
    public static IDataView Fuzzy(
        double[][] memberships, double[][]? rows = null, double[]? weights = null, int[]? labels = null, double[][]? centers = null,
        double? fuzzifier = null)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        var column = schema[nameof(Row.Membership)];
        column.ColumnType = new VectorDataViewType(NumberDataViewType.Double, memberships[0].Length);
        if (centers is not null)
        {
            double[] values = [.. centers.SelectMany(center => center)];
            var type = new VectorDataViewType(NumberDataViewType.Double, values.Length);
            column.AddAnnotation("Centers", new VBuffer<double>(values.Length, values), type);
            column.AddAnnotation("Fuzzifier", fuzzifier ?? 2, NumberDataViewType.Double);
        }

        if (rows is null)
            schema.Remove(schema[nameof(Row.Features)]);
        else
            schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Double, rows[0].Length);
        return new MLContext().Data.LoadFromEnumerable(
            memberships.Select((u, i) =>
                new Row { Membership = u, Features = rows?[i], Weight = weights?[i] ?? 1, Label = labels?[i] ?? 0 }),
            schema);
    }

    /// <summary>A view with the one column Value.</summary>
    public static IDataView Column<T>(IEnumerable<T> values) =>
        new MLContext().Data.LoadFromEnumerable(values.Select(value => new Cell<T> { Value = value }));

    public static double[][] OneHot(int[] labels) =>
        [.. labels.Select(label => Enumerable.Range(0, labels.Max() + 1).Select(c => c == label ? 1.0 : 0).ToArray())];

    public static double[][] Around(double[][] rows, double[][] centers, double fuzzifier) =>
        Array.ConvertAll(rows, row => PlainFuzzyCMeans.Memberships(row, centers, fuzzifier));

    /// <summary>Each item as many times as its weight.</summary>
    public static T[] Repeat<T>(this T[] items, double[] weights) =>
        [.. items.SelectMany((item, i) => Enumerable.Repeat(item, (int)weights[i]))];

    /// <summary>The properties of type double, by name.</summary>
    public static Dictionary<string, double> Numbers(object result) => result.GetType().GetProperties()
        .Where(property => property.PropertyType == typeof(double))
        .ToDictionary(property => property.Name, property => (double)property.GetValue(result)!);

    public static void AssertSameNumbers(object expected, object actual, double tolerance) => Assert.All(Numbers(expected), number =>
        Assert.Equal(number.Value, Numbers(actual)[number.Key], double.IsNaN(number.Value) ? 0 : tolerance * Math.Abs(number.Value)));

    private sealed class Row
    {
        public double[]? Membership { get; set; }

        public double[]? Features { get; set; }

        public double Weight { get; set; }

        public int Label { get; set; }
    }

    private sealed class Cell<T>
    {
        public T? Value { get; set; }
    }
}
