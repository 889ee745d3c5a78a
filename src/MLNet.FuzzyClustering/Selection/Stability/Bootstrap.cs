using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Comparison;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Stability;

/// <summary>
/// The bootstrap samples of one data set, and the rows on which their partitions are compared. Every estimator gets the same of
/// both, so that chance does not decide between two numbers of clusters. It is immutable.
/// </summary>
internal sealed class Bootstrap
{
    private const int ComparedRows = 5000, ComparedPairs = 200_000;

    private readonly IDataView _data;
    private readonly EvaluationOptions _options;
    private readonly int _rows;
    private readonly int[] _seeds;
    private readonly Sampled<int>[] _compared;
    private readonly RepeatedRows _comparedView;

    public Bootstrap(IDataView data, long rows, int samples, EvaluationOptions options)
    {
        if (rows > Array.MaxLength)
            throw Errors.InvalidOperation(
                DiagnosticCode.BootstrapFailed,
                $"The data has {MessageFormat.Count(rows, "row")}, which is too many to resample. Pass a part.");
        var random = new Random(options.Seed);
        (_data, _rows, _options, _seeds) = (data, (int)rows, options, [.. Enumerable.Range(0, samples).Select(_ => random.Next())]);
        _compared = DrawComparedRows();
        var isCompared = new byte[_rows];
        foreach (var row in _compared)
            isCompared[row.Item] = 1;
        _comparedView = new(data, isCompared, options.CancellationToken);
    }

    /// <param name="estimator">Fitted to each sample in turn, since a stage may hold a random stream.</param>
    /// <param name="reference">Its fit on all rows.</param>
    /// <param name="column">The partition that they add.</param>
    /// <param name="progress">Hears of each sample.</param>
    /// <param name="cancellation">Stops the fits.</param>
    public StabilityMetrics Evaluate(
        IEstimator<ITransformer> estimator, ITransformer reference, string column, IProgress<int>? progress, CancellationToken cancellation)
    {
        var whole = Score(reference, column, out int clusters);
        var samples = new Assignment[_seeds.Length][];
        for (int b = 0; b < samples.Length; b++)
        {
            byte[] counts = DrawCounts(_seeds[b]);
            samples[b] = Score(Fit(estimator, counts, b, cancellation), column, out _);
            for (int i = 0; i < _compared.Length; i++)
                samples[b][i] = counts[_compared[i].Item] > 0 ? samples[b][i] : Assignment.Absent;
            progress?.Report(b + 1);
        }

        var rows = _compared.Select((row, i) => row.With(Array.ConvertAll(samples, sample => sample[i])));
        var (fuzzy, pairs) = FuzzyPairCounter.Count(rows, ComparedPairs, _options.Seed, _options.CancellationToken);
        var hard = samples.SelectMany((second, b) => samples.Take(b).Select(first => Tabulate(first, second).CountPairs()));
        return new(
            Variabilities(fuzzy), Variabilities(hard), ClusterStability(whole, clusters, samples), samples.Length,
            arePairsSampled: pairs < _rows * (_rows - 1L) / 2);
    }

    private static double[] Variabilities(IEnumerable<PairCounts> counts) =>
        counts.Where(pairs => pairs.Total > 0).Select(pairs => 1 - pairs.AdjustedRand).ToArray() is { Length: > 0 } values
            ? values
            : throw Errors.InvalidOperation(
                DiagnosticCode.BootstrapFailed,
                "No two bootstrap samples have two scored rows in common. Stability needs more rows.");

    private Sampled<int>[] DrawComparedRows()
    {
        var sample = new PrioritySample<int>(ComparedRows, _options.Seed);
        var weights = _options.FindWeights(_data);
        using var cursor = _data.GetRowCursor(weights is { } column ? [column] : []);
        var readWeight = weights is null ? null : ColumnReaders.Weights(cursor, weights.Value);
        int position = 0;
        var copy = () => position;
        for (; position < _rows && cursor.MoveNext(); position++)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            if ((readWeight?.Invoke() ?? 1) is > 0 and double weight)
                sample.Offer(weight, copy);
        }

        return sample.Offered > 0
            ? sample.ToArray()
            : throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                "The data has no rows to compare: every weight is 0, or it can be read only once.");
    }

    private byte[] DrawCounts(int seed)
    {
        // The chance that any row is drawn 256 times is below 1e-490.
        var (counts, random) = (new byte[_rows], new Random(seed));
        for (int draw = 0; draw < _rows; draw++)
            counts[random.Next(_rows)]++;
        return counts;
    }

    private ITransformer Fit(IEstimator<ITransformer> estimator, byte[] counts, int sample, CancellationToken cancellation)
    {
        try
        {
            return new TrialScope(Rows: null, cancellation).Run(() => estimator.Fit(new RepeatedRows(_data, counts, cancellation)));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw Errors.InvalidOperation(
                DiagnosticCode.BootstrapFailed,
                $"The estimator fits all {MessageFormat.Count(_rows, "row")}, but failed on bootstrap sample "
                + $"{sample + 1}, which has {counts.Count(count => count > 0)} of them. {MessageText.Of(exception)}", exception);
        }
    }

    private Assignment[] Score(ITransformer model, string name, out int clusters)
    {
        var column = PartitionColumn.Memberships(model.Transform(_comparedView), name);
        FittedStages.CheckAdded(_data.Schema, column.Data.Schema, name);
        using var cursor = column.Data.GetRowCursor([column.Column]);
        var reader = new PartitionReader(column, cursor, keysAsDegrees: true);
        List<Assignment> rows = [];
        while (cursor.MoveNext())
            rows.Add(reader.Read() ? Assignment.Of(reader) : Assignment.Absent);
        clusters = column.Clusters;
        return rows.Count == _compared.Length
            ? [.. rows]
            : throw Errors.InvalidOperation(
                DiagnosticCode.UnsuitableEstimator,
                $"The fitted estimator turns {MessageFormat.Count(_compared.Length, "row")} into {rows.Count}, "
                + "so two of its partitions cannot be matched. Filter the rows before, not within, the estimator.");
    }

    private ContingencyTable Tabulate(Assignment[] first, Assignment[] second)
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        var table = new ContingencyTable();
        for (int i = 0; i < first.Length; i++)
        {
            if (first[i].Label >= 0 && second[i].Label >= 0)
                table.Add(first[i].Label, second[i].Label, _compared[i].Weight, _compared[i].Copies);
        }

        return table;
    }

    private double[] ClusterStability(Assignment[] whole, int clusters, Assignment[][] samples)
    {
        var matches = samples.SelectMany(sample =>
        {
            var table = Tabulate(whole, sample);
            var (first, second) = (table.FirstSizes, table.SecondSizes);
            return table.Cells.GroupBy(cell => cell.Key.First, (cluster, cells) =>
                (Cluster: cluster, Jaccard: cells.Max(cell => cell.Value / (first[cluster] + second[cell.Key.Second] - cell.Value))));
        }).ToLookup(match => match.Cluster, match => match.Jaccard);
        return [.. Enumerable.Range(0, clusters).Select(c => matches[c].DefaultIfEmpty(double.NaN).Average())];
    }
}
