using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The rows on which a sweep fits and evaluates its trials.</summary>
/// <param name="Rows">The data itself, or a sample of it.</param>
/// <param name="Count">The number of those rows.</param>
internal sealed record SweepSample(IDataView Rows, long Count)
{
    /// <summary>Whether every row of the data that has a positive weight is included.</summary>
    public bool IsWhole { get; private init; } = true;

    /// <summary>The number of rows in the data.</summary>
    private long DataRows { get; init; } = Count;

    /// <summary>Whether the rows are a selection or repetition of the data's, so that they have other positions.</summary>
    private bool IsRenumbered { get; init; }

    /// <summary>The weight column, if its values have been replaced by numbers of draws.</summary>
    private string? ReplacedColumnName { get; init; }

    /// <summary>Draws <see cref="ClusterSweepOptions.SampleSize"/> rows, if that is set and the data has more.</summary>
    /// <remarks>
    /// The trials can use any estimator, including one that takes no weights. Unweighted rows are therefore drawn uniformly, rather than
    /// as the weighted coreset that this library's trainers draw for themselves.
    /// </remarks>
    public static SweepSample Draw(IDataView data, ClusterSweepOptions options)
    {
        long count = RowCount.Of(data, options.CancellationToken);
        if (options.SampleSize is not { } size)
            return new(data, count);

        // If the estimator makes the weight column itself, the rows are drawn uniformly and keep the weights that it gives them.
        DataViewSchema.Column? weightColumn = options.ExampleWeightColumnName is { } name && data.Schema.GetColumnOrNull(name) is not null
            ? InputColumns.Weights(data.Schema, name)
            : null;
        double[]? weights = weightColumn is { } column ? ReadWeights(data, column, options.CancellationToken) : null;

        // As in AutoFuzzyCMeans, very few rows with integer weights are expanded into their repeats, so that each of them can be a cluster.
        if (count <= ShapeSample.SmallDataRows && weights is not null && weights.All(double.IsInteger)
            && weights.Sum() is >= 1 and var total
            && total <= size)
        {
            return Take([.. weights.SelectMany((weight, row) => Enumerable.Repeat(((long)row, 1.0), (int)weight))], isWhole: true);
        }

        if ((weights?.Count(weight => weight > 0) ?? count) <= size)
            return new(data, count);

        var random = new Random(options.Seed);
        long[] drawn = weights is null
            ? DrawUniformly(count, size, random, options.CancellationToken)
            : DrawByWeight(weights, size, random);

        // A heavy row that is drawn many times appears once, with the number of draws as its weight. Its copies would look like a cluster.
        var draws = drawn.CountBy(row => row).ToDictionary(row => row.Key, row => (double)row.Value);

        // A row that is added for a rare feature gets the number of draws that it could expect, so that it cannot outweigh the others.
        double weightPerDraw = weights?.Sum(weight => weight / size) ?? 1;
        foreach (long row in RareFeatureRows.Find(data, drawn, row => weights?[row] != 0, options))
            draws.TryAdd(row, Math.Min(weights?[row] / weightPerDraw ?? 1, 1));
        return Take([.. draws.Select(row => (row.Key, row.Value)).Order()], isWhole: false);

        SweepSample Take((long Position, double Weight)[] rows, bool isWhole)
        {
            // ML.NET's cache would drop a column that is neither primitive nor a vector, such as images, so such data is not cached.
            var view = new ChosenRows(data, rows, weightColumn);
            bool canCache = data.Schema.All(column => column.Type is PrimitiveDataViewType or VectorDataViewType);
            return new(canCache ? new MLContext(options.Seed).Data.Cache(view) : view, rows.Length)
            {
                IsWhole = isWhole,
                DataRows = count,
                IsRenumbered = true,
                ReplacedColumnName = weightColumn?.Name,
            };
        }
    }

    /// <summary>Returns the counts to try. If a few heavy rows have taken all the draws, the range ends at their number.</summary>
    public CountRange GetRange(ClusterSweepOptions options)
    {
        if (!IsWhole && options.MinimumNumberOfClusters > Count)
        {
            throw Errors.InvalidOperation(DiagnosticCode.TooFewRows, MessageText.Join(
                $"MinimumNumberOfClusters is {options.MinimumNumberOfClusters}, but {MessageFormat.Count(Count, "row")} with large weights "
                + $"took all the {options.SampleSize} draws of the sample.",
                "Raise SampleSize, or ask for fewer clusters."));
        }

        return CountRange.Of(options, options.MaximumNumberOfClusters is null ? Count : Math.Max(Count, DataRows), distinctRows: Count);
    }

    /// <summary>
    /// Refuses a model that would take the numbers of draws for the user's own values, in its features or in new weights.
    /// </summary>
    /// <param name="model">A trial's fitted estimator.</param>
    /// <param name="partitionColumnName">The column of its memberships or labels.</param>
    public void CheckWeightsAreOnlyWeights(ITransformer model, string partitionColumnName)
    {
        if (ReplacedColumnName is not { } name || !model.IsRowToRowMapper)
            return;
        var mapper = model.GetRowToRowMapper(Rows.Schema);
        if (mapper.GetDependencies([mapper.OutputSchema[partitionColumnName]]).Any(column => column.Name == name)
            || mapper.OutputSchema.Count(column => column.Name == name) > Rows.Schema.Count(column => column.Name == name))
        {
            throw OptionCheck.OptionError(
                nameof(ClusterSweepOptions.SampleSize),
                $"is set, so the weight column '{name}' holds how often each row was drawn, but the estimator computes other values from "
                + "that column. Apply those stages to the data before the sweep, and sweep the trainer alone.");
        }
    }

    /// <summary>Returns the message of a trial's error. If it names a row, a sentence says that the number is not the data's.</summary>
    public MessageText Describe(Exception error) =>
        IsRenumbered && ClusteringDiagnostic.Of(error)?.Code is DiagnosticCode.InvalidValue or DiagnosticCode.WrongVectorLength
            ? MessageText.Of(error) + " Rows are counted within the sample here: a fit of all the rows names the row of the data."
            : MessageText.Of(error);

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
