using MathNet.Numerics.Distributions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Papers;

internal sealed class Row
{
    public double[] Features { get; set; } = [];

    public int Label { get; set; }
}

/// <summary>Draws and reads data, and gives it to ML.NET with the columns Features and Label.</summary>
internal static class Rows
{
    public static double[] Uniform(this Random random, int dimensions, double low, double high) =>
        [.. Enumerable.Range(0, dimensions).Select(_ => ContinuousUniform.Sample(random, low, high))];

    public static Row[] Gaussian(this Random random, int count, double[] mean, double variance, int label) =>
    [
        .. Enumerable.Range(0, count).Select(_ => new Row
        {
            Features = Array.ConvertAll(mean, value => Normal.Sample(random, value, Math.Sqrt(variance))),
            Label = label,
        }),
    ];

    public static IDataView Load(this MLContext ml, IReadOnlyList<Row> rows)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Double, rows[0].Features.Length);
        return ml.Data.LoadFromEnumerable(rows, schema);
    }

    public static IDataView Load(this MLContext ml, IEnumerable<double[]> rows) =>
        ml.Load([.. rows.Select(row => new Row { Features = row })]);

    /// <summary>Reads a header line that starts with these names, and then lines of so many numbers with commas between them.</summary>
    public static double[][] ReadNumbers(string path, string[] firstNames, int columns)
    {
        string[] lines;
        try
        {
            lines = File.ReadAllLines(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {exception.Message}");
        }

        var names = lines.FirstOrDefault("").Split(',').Take(firstNames.Length).Select(name => name.Trim(' ', '"'));
        if (!names.SequenceEqual(firstNames, StringComparer.OrdinalIgnoreCase))
            throw new InputException($"The first line of '{path}' has to be a header that starts with '{string.Join(',', firstNames)},'.");

        double[][] rows = [.. lines.Index().Skip(1).Where(line => !string.IsNullOrWhiteSpace(line.Item)).Select(line =>
        {
            double[] values = [.. line.Item.Split(',').Select(text => double.TryParse(text.Trim('"'), out double x) ? x : double.NaN)];
            return values.Length == columns && values.All(double.IsFinite)
                ? values
                : throw new InputException($"Line {line.Index + 1} of '{path}' is not {columns} numbers with commas between them.");
        })];
        return rows.Length > 0 ? rows : throw new InputException($"'{path}' has no rows after its header.");
    }
}
