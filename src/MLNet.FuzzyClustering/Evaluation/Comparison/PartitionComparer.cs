using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>One comparison: reads two partitions side by side, once, into a table and a bounded sample.</summary>
internal sealed class PartitionComparer
{
    // The sample that pairs are drawn from holds at most this many rows, and fewer if that would pass this many memberships.
    private const int MostRows = 100_000, MostMemberships = 1 << 23;

    // Features that were written as text and read back differ by this share at most.
    private const double SameFeature = 1e-4;

    private readonly ComparedSide _first, _second;
    private readonly PartitionComparisonOptions _options;
    private readonly DataViewSchema.Column? _weights;
    private readonly ContingencyTable _table = new();
    private readonly PrioritySample<Assignment[]> _sample;
    private long _rows, _skipped;
    private string? _whyNoDistance;

    private PartitionComparer(ComparedSide first, ComparedSide second, PartitionComparisonOptions options)
    {
        (_first, _second, _options, _weights) = (first, second, options, options.FindWeights(first.Partition.Data));
        int width = Math.Max(Width(first) + Width(second), 1), allPairs = (int)Math.Sqrt(2.0 * options.MaximumNumberOfPairs) + 2;
        _sample = new(Math.Max(Math.Min(MostRows, MostMemberships / width), allPairs), options.Seed);

        static int Width(ComparedSide side) => side.Partition.IsFuzzy ? side.Partition.Clusters : 0;
    }

    private bool IsAnyFuzzy => _first.Partition.IsFuzzy || _second.Partition.IsFuzzy;

    public static PartitionComparison Compare(PartitionColumn first, PartitionColumn second, PartitionComparisonOptions options)
    {
        var sides = ComparedSide.Of(first, second, options);
        return new PartitionComparer(sides.First, sides.Second, options).Compare();
    }

    /// <summary>For an evaluation, which has already found the features and the centers.</summary>
    public static PartitionComparison AgainstLabels(
        ScoredRows rows, Prototypes? prototypes, PartitionColumn labels, EvaluationOptions options)
    {
        var centers = prototypes ?? Prototypes.Annotated(rows.Partition);
        var memberships = new ComparedSide(rows.Partition, rows.Features, rows.Partition.IsFuzzy ? centers : null);
        return new PartitionComparer(memberships, new(labels, null, null), new()
        {
            ExampleWeightColumnName = options.ExampleWeightColumnName,
            Seed = options.Seed,
            CancellationToken = options.CancellationToken,
        }).Compare();
    }

    private PartitionComparison Compare()
    {
        Read();
        var (values, crisp, sample) = (new IndexValues(), _table.CountPairs(), _sample.ToArray());
        long allPairs = (long)((Int128)_rows * (_rows - 1) / 2);
        var (fuzzy, pairs) = IsAnyFuzzy
            ? FuzzyPairCounter.Count(sample, _options.MaximumNumberOfPairs, _options.Seed, _options.CancellationToken)
            : ([crisp], allPairs);
        crisp.SetIndices(values, prefix: "");
        fuzzy[0].SetIndices(values, prefix: "Fuzzy");
        values.Set(nameof(PartitionComparison.NormalizedMutualInformation), null, _table.NormalizedMutualInformation);

        long moved = _rows;
        values.Set(nameof(PartitionComparison.EarthMoversDistance), _whyNoDistance ?? EarthMover.WhyUndefined(_first, _second), () =>
        {
            if (_first.Prototypes?.Centers is not { } from || _second.Prototypes?.Centers is not { } to)
                return EarthMover.AgainstLabels(_first, _second, _table);
            var fewer = new PrioritySample<Assignment[]>(EarthMover.RowLimit(from.Rows, to.Rows), _options.Seed + 1);
            foreach (var row in sample)
                fewer.Offer(row.Weight, () => row.Item);
            var rows = fewer.ToArray();
            moved = rows.Length;
            return EarthMover.BetweenMemberships(from, to, rows, _options.CancellationToken);
        });

        return new(values)
        {
            NumberOfRows = _rows,
            SkippedRows = _skipped,
            NumberOfPairs = pairs,
            ArePairsSampled = pairs < allPairs,
            IsEarthMoversDistanceSampled = moved < _rows,
        };
    }

    private void Read()
    {
        // Two columns of one view share a cursor, so that they stay in step whatever order its rows come in.
        DataViewSchema.Column?[] ofFirst = [.. _first.Partition.ColumnsWith(_first.Features), _weights];
        var ofSecond = _second.Partition.ColumnsWith(_second.Features);
        bool isOneView = ReferenceEquals(_first.Partition.Data, _second.Partition.Data);
        using var cursor = Open(_first.Partition.Data, isOneView ? [.. ofFirst, .. ofSecond] : ofFirst);
        using var otherCursor = isOneView ? null : Open(_second.Partition.Data, ofSecond);
        var (first, second) = (new SideReader(_first, cursor), new SideReader(_second, otherCursor ?? cursor));
        var readWeight = _weights is null ? null : ColumnReaders.Weights(cursor, _weights.Value);
        Func<Assignment[]> copy = () => [Assignment.Of(first.Partition), Assignment.Of(second.Partition)];

        for (long position = 0; MoveBoth(cursor, otherCursor, position); position++)
        {
            double weight = readWeight?.Invoke() ?? 1;
            if (weight == 0)
                continue;
            if (!first.Partition.Read() || !second.Partition.Read())
            {
                _skipped++;
                continue;
            }

            _rows++;
            _table.Add(first.Partition.Label, second.Partition.Label, weight, Sampled.Copies(weight));
            AddFeatures(first, second, weight);
            if (IsAnyFuzzy)
                _sample.Offer(weight, copy);
        }

        _whyNoDistance = first.Check?.Fault ?? second.Check?.Fault ?? _whyNoDistance;
        _whyNoDistance ??= first.Partition.WhyNotSumOfOne ?? second.Partition.WhyNotSumOfOne;
        if (_rows == 0)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                $"'{_first.Partition.Name}' and '{_second.Partition.Name}' have no rows to compare. "
                + (_skipped > 0
                    ? $"{MessageFormat.Count(_skipped, "row")} had NaN memberships, or a label that is key 0, NaN or empty text."
                    : "The data has 0 rows, or every weight is 0."));
        }
    }

    private static DataViewRowCursor Open(IDataView data, DataViewSchema.Column?[] columns) =>
        data.GetRowCursor(columns.OfType<DataViewSchema.Column>().DistinctBy(column => column.Index));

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
            + $"{MessageFormat.Count(hasFirst ? position : longer, "row")}. Rows are matched by position: pass the same rows in the same order.",
            parameter: null);
    }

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

    private static bool AreSame(FeatureRow first, FeatureRow second)
    {
        for (int i = 0, k = 0; i < first.Values.Length || k < second.Values.Length;)
        {
            int inFirst = i < first.Values.Length ? first.IndexAt(i) : int.MaxValue;
            int inSecond = k < second.Values.Length ? second.IndexAt(k) : int.MaxValue;
            double x = inFirst <= inSecond ? first.Values[i++] : 0, y = inSecond <= inFirst ? second.Values[k++] : 0;
            if (Math.Abs(x - y) > SameFeature * Math.Abs(x))
                return false;
        }

        return first.Length == second.Length;
    }

    private sealed class SideReader(ComparedSide side, DataViewRow row)
    {
        private readonly StoredFeatureReader? _read = side.Features is { } column ? side.Partition.ReadFeatures(row, column) : null;

        public PartitionReader Partition { get; } = new(side.Partition, row, keysAsDegrees: false);

        public ScoredFeatureCheck? Check { get; } = side.Partition.CreateCheck(side.Features);

        public bool HasFeatures => _read is not null;

        public FeatureRow ReadFeatures()
        {
            var features = _read!();
            Check?.Add(features, Partition.Memberships);
            return features;
        }
    }
}
