using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Comparison;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Stability;

/// <summary>
/// Measures stability for <c>EvaluateStability</c> and for the trials of a sweep. It fixes the bootstrap samples of one data set, and the
/// rows on which their partitions are compared. Every estimator gets the same samples and rows, so that chance does not decide between two
/// numbers of clusters. It is immutable.
/// </summary>
internal sealed class Bootstrap
{
    // Partitions are compared on at most this many rows, and the fuzzy index on at most this many pairs of them.
    private const int ComparedRows = 5000, ComparedPairs = 200_000;

    private readonly IDataView _data;
    private readonly EvaluationOptions _options;
    private readonly int _rowCount;
    private readonly int[] _seeds;
    private readonly Sampled<int>[] _compared;
    private readonly RepeatedRows _comparedView;

    /// <summary>
    /// Fixes a seed for each of the <paramref name="samples"/> bootstrap samples, and reads the data once to choose the compared rows.
    /// <paramref name="rows"/> is the number of rows of the data.
    /// </summary>
    public Bootstrap(IDataView data, long rows, int samples, EvaluationOptions options)
    {
        if (rows > Array.MaxLength)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.BootstrapFailed,
                $"The data has {MessageFormat.Count(rows, "row")}, which is too many to resample. Pass a part.");
        }

        var random = new Random(options.Seed);
        (_data, _rowCount, _options, _seeds) = (data, (int)rows, options, [.. Enumerable.Range(0, samples).Select(_ => random.Next())]);
        _compared = DrawComparedRows();
        var isCompared = new byte[_rowCount];
        foreach (var row in _compared)
            isCompared[row.Item] = 1;
        _comparedView = new(data, isCompared, options.CancellationToken);
    }

    /// <summary>Fits the estimator to each bootstrap sample, and compares the resulting partitions.</summary>
    /// <param name="estimator">
    /// The estimator. It is fitted to one sample at a time, since a stage may hold a random number generator.
    /// </param>
    /// <param name="reference">The same estimator's fit on all rows.</param>
    /// <param name="column">The name of the column of memberships or labels that the fits add.</param>
    /// <param name="progress">A callback that receives the number of samples fitted so far, or null.</param>
    /// <param name="cancellation">Stops the fits.</param>
    public StabilityMetrics Evaluate(
        IEstimator<ITransformer> estimator, ITransformer reference, string column, IProgress<int>? progress, CancellationToken cancellation)
    {
        if (PartitionColumn.FindMemberships(reference.Transform(_data), column).DistanceSlots is not null)
        {
            throw Errors.InvalidOperation(DiagnosticCode.BootstrapFailed, MessageText.Join(
                "Stability is not available for precomputed distances, because a sample of the rows is no square matrix.",
                "Judge the fit by FuzzySilhouette or XieBeni."));
        }

        var referenceAssignments = Score(reference, column, out int clusters);
        var samples = new Assignment[_seeds.Length][];
        for (int b = 0; b < samples.Length; b++)
        {
            byte[] repeats = DrawRepeats(_seeds[b]);
            samples[b] = Score(Fit(estimator, repeats, b, cancellation), column, out _);
            for (int i = 0; i < _compared.Length; i++)
                samples[b][i] = repeats[_compared[i].Item] > 0 ? samples[b][i] : Assignment.Absent;
            progress?.Report(b + 1);
        }

        var rows = _compared.Select((row, i) => row.With(Array.ConvertAll(samples, sample => sample[i])));
        var (fuzzy, pairs) = FuzzyPairCounter.Count(rows, ComparedPairs, _options.Seed, _options.CancellationToken);
        var hard = samples.SelectMany((second, b) => samples.Take(b).Select(first => CrossTabulate(first, second).CountPairs()));
        return new(
            Variabilities(fuzzy), Variabilities(hard), ClusterStability(referenceAssignments, clusters, samples), samples.Length,
            arePairsSampled: pairs < _rowCount * (_rowCount - 1L) / 2);
    }

    /// <summary>Returns 1 − the adjusted Rand index for every two bootstrap samples that have pairs of rows in common.</summary>
    private static double[] Variabilities(IEnumerable<PairCounts> counts) =>
        counts.Where(pairs => pairs.Total > 0).Select(pairs => 1 - pairs.AdjustedRand).ToArray() is { Length: > 0 } values
            ? values
            : throw Errors.InvalidOperation(
                DiagnosticCode.BootstrapFailed,
                "No two bootstrap samples have two scored rows in common. Stability needs more rows.");

    /// <summary>Draws, by weight, the positions of the rows on which the partitions are compared.</summary>
    private Sampled<int>[] DrawComparedRows()
    {
        var sample = new PrioritySample<int>(ComparedRows, _options.Seed);
        var weights = _options.FindWeights(_data);
        using var cursor = _data.GetRowCursor(weights is { } column ? [column] : []);
        var readWeight = weights is null ? null : ColumnReaders.Weights(cursor, weights.Value);
        int position = 0;
        var getPosition = () => position;
        for (; position < _rowCount && cursor.MoveNext(); position++)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            if ((readWeight?.Invoke() ?? 1) is > 0 and double weight)
                sample.Offer(weight, getPosition);
        }

        return sample.Offered > 0
            ? sample.ToArray()
            : throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                "The data has no rows to compare: every weight is 0, or it can be read only once.");
    }

    /// <summary>Draws one bootstrap sample, and returns how many times each row is in it.</summary>
    private byte[] DrawRepeats(int seed)
    {
        // A byte is enough, since the chance that any row is drawn 256 times is below 1e-490.
        var (repeats, random) = (new byte[_rowCount], new Random(seed));
        for (int draw = 0; draw < _rowCount; draw++)
            repeats[random.Next(_rowCount)]++;
        return repeats;
    }

    /// <summary>
    /// Fits the estimator to one bootstrap sample, which holds each row as often as <paramref name="repeats"/> says.
    /// <paramref name="sample"/> is its number from 0, for the error message.
    /// </summary>
    private ITransformer Fit(IEstimator<ITransformer> estimator, byte[] repeats, int sample, CancellationToken cancellation)
    {
        try
        {
            return new TrialScope(Rows: null, cancellation).Run(() => estimator.Fit(new RepeatedRows(_data, repeats, cancellation)));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw Errors.InvalidOperation(
                DiagnosticCode.BootstrapFailed,
                $"The estimator fits all {MessageFormat.Count(_rowCount, "row")}, but failed on bootstrap sample "
                + $"{sample + 1}, which has {repeats.Count(times => times > 0)} of them. {MessageText.Of(exception)}", exception);
        }
    }

    /// <summary>Returns a model's assignment of each compared row, read from the named column.</summary>
    private Assignment[] Score(ITransformer model, string name, out int clusters)
    {
        var column = PartitionColumn.FindMemberships(model.Transform(_comparedView), name);
        FittedStages.CheckAdded(_data.Schema, column.Data.Schema, name);
        using var cursor = column.Data.GetRowCursor([column.Column]);
        var reader = new PartitionReader(column, cursor, keysAsMemberships: true);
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

    private ContingencyTable CrossTabulate(Assignment[] first, Assignment[] second)
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        var table = new ContingencyTable();
        for (int i = 0; i < first.Length; i++)
        {
            if (first[i].Label >= 0 && second[i].Label >= 0)
                table.Add(first[i].Label, second[i].Label, _compared[i].Weight, _compared[i].DuplicateWeight);
        }

        return table;
    }

    /// <summary>
    /// Returns, for each cluster of the fit on all rows, the mean over the samples of its Jaccard index with the most similar cluster.
    /// </summary>
    private double[] ClusterStability(Assignment[] referenceAssignments, int clusters, Assignment[][] samples)
    {
        var matches = samples.SelectMany(sample =>
        {
            var table = CrossTabulate(referenceAssignments, sample);
            var (first, second) = (table.FirstSizes, table.SecondSizes);
            return table.Cells.GroupBy(cell => cell.Key.First, (cluster, cells) =>
                (Cluster: cluster, Jaccard: cells.Max(cell => cell.Value / (first[cluster] + second[cell.Key.Second] - cell.Value))));
        }).ToLookup(match => match.Cluster, match => match.Jaccard);
        return [.. Enumerable.Range(0, clusters).Select(c => matches[c].DefaultIfEmpty(double.NaN).Average())];
    }
}
