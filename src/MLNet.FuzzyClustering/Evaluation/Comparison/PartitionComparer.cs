using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// Carries out one comparison of two partitions, for <c>ComparePartitions</c> or for an evaluation against labels. It reads both in a
/// single pass, into a contingency table and a bounded sample of rows.
/// </summary>
internal sealed class PartitionComparer
{
    // The sample from which pairs are drawn is limited both in rows and in memberships. It exceeds these limits only if it needs more rows
    // to supply the requested number of pairs.
    private const int MaxSampleRows = 100_000, MaxSampleMemberships = 1 << 23;

    // Features that were written as text and read back differ by at most this relative amount.
    private const double FeatureTolerance = 1e-4;

    private readonly ComparedSide _first, _second;
    private readonly PartitionComparisonOptions _options;
    private readonly DataViewSchema.Column? _weightColumn;
    private readonly ContingencyTable _table = new();
    private readonly PrioritySample<Assignment[]> _sample;
    private long _comparedRows, _skippedRows;

    // A reason, found while reading the rows, why the earth mover's distance is undefined.
    private string? _whyNoDistance;

    private PartitionComparer(ComparedSide first, ComparedSide second, PartitionComparisonOptions options)
    {
        (_first, _second, _options, _weightColumn) = (first, second, options, options.FindWeights(first.Partition.Data));

        // n rows form about n²/2 pairs, so a little more than √(2 x pairs) rows supply the requested number.
        int width = Math.Max(Width(first) + Width(second), 1), rowsForPairs = (int)Math.Sqrt(2.0 * options.MaximumNumberOfPairs) + 2;
        _sample = new(Math.Max(Math.Min(MaxSampleRows, MaxSampleMemberships / width), rowsForPairs), options.Seed);

        static int Width(ComparedSide side) => side.Partition.IsFuzzy ? side.Partition.Clusters : 0;
    }

    private bool IsAnyFuzzy => _first.Partition.IsFuzzy || _second.Partition.IsFuzzy;

    public static PartitionComparison Compare(PartitionColumn first, PartitionColumn second, PartitionComparisonOptions options)
    {
        var sides = ComparedSide.Of(first, second, options);
        return new PartitionComparer(sides.First, sides.Second, options).Compare();
    }

    /// <summary>
    /// Compares memberships with a label column, reusing the features and the centers that an evaluation has already found.
    /// </summary>
    public static PartitionComparison AgainstLabels(
        ScoredRows rows, Prototypes? prototypes, PartitionColumn labels, EvaluationOptions options)
    {
        var centers = prototypes ?? Prototypes.FromAnnotations(rows.Partition);
        var memberships = new ComparedSide(rows.Partition, rows.Features, rows.Partition.IsFuzzy ? centers : null);
        return new PartitionComparer(memberships, new(labels, null, null), new()
        {
            ExampleWeightColumnName = options.ExampleWeightColumnName,
            Seed = options.Seed,
            CancellationToken = options.CancellationToken,
        }).Compare();
    }

    /// <summary>
    /// Reads the rows and computes every index. The crisp indices use all rows. The fuzzy ones, and the earth mover's distance between two
    /// sets of memberships, use the sample.
    /// </summary>
    private PartitionComparison Compare()
    {
        Read();
        var (values, crisp, sample) = (new IndexValues(), _table.CountPairs(), _sample.ToArray());
        long allPairs = (long)((Int128)_comparedRows * (_comparedRows - 1) / 2);
        var (fuzzy, pairs) = IsAnyFuzzy
            ? FuzzyPairCounter.Count(sample, _options.MaximumNumberOfPairs, _options.Seed, _options.CancellationToken)
            : ([crisp], allPairs);
        crisp.SetIndices(values, prefix: "");
        fuzzy[0].SetIndices(values, prefix: "Fuzzy");
        values.Set(nameof(PartitionComparison.NormalizedMutualInformation), null, _table.NormalizedMutualInformation);

        long earthMoverRows = _comparedRows;
        values.Set(nameof(PartitionComparison.EarthMoversDistance), _whyNoDistance ?? EarthMover.WhyUndefined(_first, _second), () =>
        {
            if (_first.Prototypes?.Centers is not { } from || _second.Prototypes?.Centers is not { } to)
                return EarthMover.AgainstLabels(_first, _second, _table);
            var subsample = new PrioritySample<Assignment[]>(EarthMover.RowLimit(from.Rows, to.Rows), _options.Seed + 1);
            foreach (var row in sample)
                subsample.Offer(row.Weight, () => row.Item);
            var rows = subsample.ToArray();
            earthMoverRows = rows.Length;
            return EarthMover.BetweenMemberships(from, to, rows, _options.CancellationToken);
        });

        return new(values)
        {
            NumberOfRows = _comparedRows,
            SkippedRows = _skippedRows,
            NumberOfPairs = pairs,
            ArePairsSampled = pairs < allPairs,
            IsEarthMoversDistanceSampled = earthMoverRows < _comparedRows,
        };
    }

    /// <summary>
    /// Reads both partitions in step, into the contingency table, the label means and the sample. A row is skipped if either side gives it
    /// no cluster. It throws if no row is left.
    /// </summary>
    private void Read()
    {
        // Two columns of one view share a cursor, so that they stay in step whatever order its rows come in.
        DataViewSchema.Column?[] firstColumns = [.. _first.Partition.GetCursorColumns(_first.Features), _weightColumn];
        var secondColumns = _second.Partition.GetCursorColumns(_second.Features);
        bool isOneView = ReferenceEquals(_first.Partition.Data, _second.Partition.Data);
        using var cursor = Open(_first.Partition.Data, isOneView ? [.. firstColumns, .. secondColumns] : firstColumns);
        using var otherCursor = isOneView ? null : Open(_second.Partition.Data, secondColumns);
        var (first, second) = (new SideReader(_first, cursor), new SideReader(_second, otherCursor ?? cursor));
        var readWeight = _weightColumn is null ? null : ColumnReaders.Weights(cursor, _weightColumn.Value);
        Func<Assignment[]> copy = () => [Assignment.Of(first.Partition), Assignment.Of(second.Partition)];

        for (long position = 0; MoveBoth(cursor, otherCursor, position); position++)
        {
            double weight = readWeight?.Invoke() ?? 1;
            if (weight == 0)
                continue;
            if (!first.Partition.Read() || !second.Partition.Read())
            {
                _skippedRows++;
                continue;
            }

            _comparedRows++;
            _table.Add(first.Partition.Label, second.Partition.Label, weight, Sampled.DuplicateWeight(weight));
            AddFeatures(first, second, weight);
            if (IsAnyFuzzy)
                _sample.Offer(weight, copy);
        }

        _whyNoDistance = first.Check?.Error ?? second.Check?.Error ?? _whyNoDistance;
        _whyNoDistance ??= first.Partition.WhyNotSumOfOne ?? second.Partition.WhyNotSumOfOne;
        if (_comparedRows == 0)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                $"'{_first.Partition.Name}' and '{_second.Partition.Name}' have no rows to compare. "
                + (_skippedRows > 0
                    ? $"{MessageFormat.Count(_skippedRows, "row")} had NaN memberships, or a label that is key 0, NaN or empty text."
                    : "The data has 0 rows, or every weight is 0."));
        }
    }

    private static DataViewRowCursor Open(IDataView data, DataViewSchema.Column?[] columns) =>
        data.GetRowCursor(columns.OfType<DataViewSchema.Column>().DistinctBy(column => column.Index));

    /// <summary>
    /// Advances both cursors, and throws if one ends before the other. <paramref name="second"/> is null if both sides share a cursor.
    /// </summary>
    private bool MoveBoth(DataViewRowCursor first, DataViewRowCursor? second, long position)
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        bool hasFirst = first.MoveNext();
        if (second is null || second.MoveNext() == hasFirst)
            return hasFirst;

        long longer = position + 1;
        for (; (hasFirst ? first : second).MoveNext(); longer++)
            _options.CancellationToken.ThrowIfCancellationRequested();
        throw Errors.Argument(
            DiagnosticCode.RowCountMismatch,
            $"The first data has {MessageFormat.Count(hasFirst ? longer : position, "row")} and the second has "
            + $"{MessageFormat.Count(hasFirst ? position : longer, "row")}. Rows are matched by position: pass the same rows in the "
            + $"same order.",
            parameter: null);
    }

    /// <summary>Adds the current row's features to the label means, and checks that they agree if both sides have features.</summary>
    private void AddFeatures(SideReader first, SideReader second, double weight)
    {
        var row = first.HasFeatures ? first.ReadFeatures() : second.HasFeatures ? second.ReadFeatures() : default;
        if (first.HasFeatures && second.HasFeatures && _whyNoDistance is null && !AreSame(row, second.ReadFeatures()))
            _whyNoDistance = "The two data sets have different features, so there is no distance between their centers.";
        if (row.Length == 0)
            return;
        if (!_first.Partition.IsFuzzy)
            _first.AddLabeled(first.Partition.Label, row, second.Partition.Memberships, weight);
        if (!_second.Partition.IsFuzzy)
            _second.AddLabeled(second.Partition.Label, row, first.Partition.Memberships, weight);
    }

    /// <summary>
    /// Whether two rows, each dense or sparse, have the same length and agree to within <see cref="FeatureTolerance"/>. NaN agrees with any
    /// value.
    /// </summary>
    private static bool AreSame(FeatureRow first, FeatureRow second)
    {
        for (int i = 0, k = 0; i < first.Values.Length || k < second.Values.Length;)
        {
            int inFirst = i < first.Values.Length ? first.IndexAt(i) : int.MaxValue;
            int inSecond = k < second.Values.Length ? second.IndexAt(k) : int.MaxValue;
            double x = inFirst <= inSecond ? first.Values[i++] : 0, y = inSecond <= inFirst ? second.Values[k++] : 0;
            if (Math.Abs(x - y) > FeatureTolerance * Math.Abs(x))
                return false;
        }

        return first.Length == second.Length;
    }

    /// <summary>Reads one side's partition and features from a cursor.</summary>
    private sealed class SideReader(ComparedSide side, DataViewRow row)
    {
        private readonly FeatureRowReader? _read = side.Features is { } column ? side.Partition.ReadFeatures(row, column) : null;

        public PartitionReader Partition { get; } = new(side.Partition, row, keysAsMemberships: false);

        public ScoredFeatureCheck? Check { get; } = side.Partition.CreateFeatureCheck(side.Features);

        public bool HasFeatures => _read is not null;

        public FeatureRow ReadFeatures()
        {
            var features = _read!();
            Check?.Add(features, Partition.Memberships);
            return features;
        }
    }
}
