using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The rows on which a sweep fits and judges its trials.</summary>
/// <param name="Rows">The data itself, or a sample of it.</param>
/// <param name="Count">The number of those rows.</param>
/// <param name="IsWhole">Whether no row of the data with a positive weight is left out.</param>
internal sealed record SweepSample(IDataView Rows, long Count, bool IsWhole)
{
    /// <summary>Draws <see cref="ClusterSweepOptions.SampleSize"/> rows, if that is set and the data has more.</summary>
    /// <remarks>
    /// The trials may be of any estimator, which need not take weights. So unweighted rows are drawn uniformly, and not as the coreset
    /// that this library's trainers draw for themselves.
    /// </remarks>
    public static SweepSample Draw(IDataView data, ClusterSweepOptions options)
    {
        long count = RowCount.Of(data, options.CancellationToken);
        if (options.SampleSize is not { } size)
            return new(data, count, IsWhole: true);

        DataViewSchema.Column? weightColumn = options.ExampleWeightColumnName is { } name ? InputColumns.Weights(data.Schema, name) : null;
        double[]? weights = weightColumn is { } column ? ReadWeights(data, column, options.CancellationToken) : null;

        // As in AutoFuzzyCMeans, a handful of rows with whole weights count as their repeats, so that each of them can be a cluster.
        if (count <= ShapeSample.FewRows && weights is not null && weights.All(double.IsInteger) && weights.Sum() is >= 1 and var total
            && total <= size)
        {
            return Take([.. weights.SelectMany((weight, row) => Enumerable.Repeat(((long)row, 1.0), (int)weight))], isWhole: true);
        }

        if ((weights?.Count(weight => weight > 0) ?? count) <= size)
            return new(data, count, IsWhole: true);

        var random = new Random(options.Seed);
        long[] drawn = weights is null ? DrawUniformly(count, size, random, options.CancellationToken) : DrawByWeight(weights, size, random);

        // A heavy row that is drawn many times is given once, with that number as its weight, since its copies would pass for a cluster.
        var rare = RareFeatureRows.Find(data, drawn, row => weights?[row] != 0, options);
        return Take(
            [.. drawn.Concat(rare.Except(drawn)).CountBy(row => row).Select(draws => (draws.Key, (double)draws.Value)).Order()],
            isWhole: false);

        SweepSample Take((long Position, double Weight)[] rows, bool isWhole)
        {
            // ML.NET's cache would drop a column of another kind, such as images.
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

    /// <summary>Selection sampling: each row is taken with the chance of the rows still wanted over the rows still to come.</summary>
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

    /// <summary>Draws one row from each equal share of the total weight, so that a heavy row comes as often as its repeats would.</summary>
    private static long[] DrawByWeight(double[] weights, int size, Random random)
    {
        // The weights are divided by the heaviest, so that their sum cannot overflow.
        double heaviest = weights.Max(), share = weights.Sum(weight => weight / heaviest) / size, reached = 0;
        int end = Array.FindLastIndex(weights, weight => weight > 0) + 1;
        long[] drawn = new long[size];
        for (int k = 0, next = 0; k < size; k++)
        {
            for (double mark = (k + random.NextDouble()) * share; next < end && reached <= mark; next++)
                reached += weights[next] / heaviest;
            drawn[k] = next - 1;
        }

        return drawn;
    }
}
