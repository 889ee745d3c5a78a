using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The rows on which a sweep fits and evaluates its trials.</summary>
/// <param name="Rows">The data itself, or a sample of it.</param>
/// <param name="Count">The number of those rows.</param>
/// <param name="IsWhole">Whether every row of the data that has a positive weight is included.</param>
internal sealed record SweepSample(IDataView Rows, long Count, bool IsWhole)
{
    /// <summary>Draws <see cref="ClusterSweepOptions.SampleSize"/> rows, if that is set and the data has more.</summary>
    /// <remarks>
    /// The trials can use any estimator, including one that takes no weights. Unweighted rows are therefore drawn uniformly, rather than
    /// as the weighted coreset that this library's trainers draw for themselves.
    /// </remarks>
    public static SweepSample Draw(IDataView data, ClusterSweepOptions options)
    {
        long count = RowCount.Of(data, options.CancellationToken);
        if (options.SampleSize is not { } size)
            return new(data, count, IsWhole: true);

        DataViewSchema.Column? weightColumn = options.ExampleWeightColumnName is { } name ? InputColumns.Weights(data.Schema, name) : null;
        double[]? weights = weightColumn is { } column ? ReadWeights(data, column, options.CancellationToken) : null;

        // As in AutoFuzzyCMeans, very few rows with integer weights are expanded into their repeats, so that each of them can be a cluster.
        if (count <= ShapeSample.SmallDataRows && weights is not null && weights.All(double.IsInteger)
            && weights.Sum() is >= 1 and var total
            && total <= size)
        {
            return Take([.. weights.SelectMany((weight, row) => Enumerable.Repeat(((long)row, 1.0), (int)weight))], isWhole: true);
        }

        if ((weights?.Count(weight => weight > 0) ?? count) <= size)
            return new(data, count, IsWhole: true);

        var random = new Random(options.Seed);
        long[] drawn = weights is null
            ? DrawUniformly(count, size, random, options.CancellationToken)
            : DrawByWeight(weights, size, random);

        // A heavy row that is drawn many times appears once, with the number of draws as its weight. Its copies would look like a cluster.
        var rare = RareFeatureRows.Find(data, drawn, row => weights?[row] != 0, options);
        return Take(
            [.. drawn.Concat(rare.Except(drawn)).CountBy(row => row).Select(draws => (draws.Key, (double)draws.Value)).Order()],
            isWhole: false);

        SweepSample Take((long Position, double Weight)[] rows, bool isWhole)
        {
            // ML.NET's cache would drop a column that is neither primitive nor a vector, such as images, so such data is not cached.
            var view = new ChosenRows(data, rows, weightColumn);
            bool canCache = data.Schema.All(column => column.Type is PrimitiveDataViewType or VectorDataViewType);
            return new(canCache ? new MLContext(options.Seed).Data.Cache(view) : view, rows.Length, isWhole);
        }
    }

    private static double[] ReadWeights(IDataView data, DataViewSchema.Column column, CancellationToken cancellation)
    {
        using var cursor = data.GetRowCursor([column]);
        var (read, weights) = (ColumnReaders.Weights(cursor, column), new List<double>());
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            weights.Add(read());
        }

        return [.. weights];
    }

    /// <summary>
    /// Draws row positions without replacement, by selection sampling. Each row is taken with a probability equal to the number of rows
    /// still needed divided by the number of rows that remain.
    /// </summary>
    private static long[] DrawUniformly(long count, int size, Random random, CancellationToken cancellation)
    {
        List<long> drawn = new(size);
        for (long row = 0; drawn.Count < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (random.NextInt64(count - row) < size - drawn.Count)
                drawn.Add(row);
        }

        return [.. drawn];
    }

    /// <summary>
    /// Draws row positions by stratified sampling, with one draw from each equal part of the total weight. A heavy row is then drawn as
    /// often as its repeats would be.
    /// </summary>
    private static long[] DrawByWeight(double[] weights, int size, Random random)
    {
        // The weights are divided by the heaviest, so that their sum cannot overflow.
        double heaviest = weights.Max(), stratumWeight = weights.Sum(weight => weight / heaviest) / size, cumulativeWeight = 0;
        int end = Array.FindLastIndex(weights, weight => weight > 0) + 1;
        long[] drawn = new long[size];
        for (int k = 0, next = 0; k < size; k++)
        {
            for (double target = (k + random.NextDouble()) * stratumWeight; next < end && cumulativeWeight <= target; next++)
                cumulativeWeight += weights[next] / heaviest;
            drawn[k] = next - 1;
        }

        return drawn;
    }
}
