using System.Runtime.CompilerServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>Reads the usable rows of an <see cref="IDataView"/> as blocks, and refuses the values that cannot be trained on.</summary>
internal sealed class RowSource
{
    private readonly IDataView _data;
    private readonly DataViewSchema.Column _features;
    private readonly DataViewSchema.Column[]? _knots;
    private readonly DataViewSchema.Column? _weights;
    private readonly MissingValueHandling _missingValues;
    private readonly CancellationToken _cancellation;

    // Kept between readings, since for wide data it is large.
    private DenseBlockBuilder? _dense;

    public RowSource(IDataView data, string featureColumnName, string? weightColumnName, RowRules rules, CancellationToken cancellation)
    {
        (_data, Rules, _missingValues, _cancellation) = (data, rules, rules.MissingValues ?? MissingValueHandling.SkipRow, cancellation);
        _knots = rules.Knots?.Find(data.Schema);
        _features = InputColumns.Features(data.Schema, featureColumnName);
        _weights = weightColumnName is null ? null : InputColumns.Weights(data.Schema, weightColumnName);
        Origin = new double[InputColumns.FeatureCount(_features)];
        Array.Fill(Origin, double.NaN);
    }

    public RowRules Rules { get; }

    public string FeatureColumnName => _features.Name;

    public string? WeightColumnName => _weights?.Name;

    /// <summary>The point that blocks are shifted to. A coordinate is NaN until a row with that feature has been read.</summary>
    public double[] Origin { get; }

    /// <summary>Rows that the latest reading left out for their features.</summary>
    public long SkippedRows { get; private set; }

    /// <summary>Rows that the latest reading left out for their weight of 0.</summary>
    public long WeightlessRows { get; private set; }

    private bool MayBeSparse => Rules.MayStaySparse && Origin.Length >= SparseBlockBuilder.FewestFeatures;

    /// <summary>The blocks are all sparse if the rules allow it and the first is mostly zeros, and otherwise all dense.</summary>
    public IEnumerable<LocalBlock> Read(Func<int, Panel> allocate, MemoryBudget budget)
    {
        (SkippedRows, WeightlessRows) = (0, 0);
        using var cursor = new Cursor(this);
        bool hasMore = true;
        BlockBuilder? builder = null;
        if (MayBeSparse)
        {
            var sparse = new SparseBlockBuilder(Origin, isWeighted: _weights is not null);
            while (hasMore && sparse.Count < Panel.Height && !sparse.IsTooDenseFor(Panel.Height))
                hasMore = Fill(sparse, cursor, sparse.Count + 1);
            if (sparse.IsTooDenseFor(sparse.Count))
                sparse.CopyTo(builder = OpenDense(budget));
            else
                builder = sparse;
        }

        builder ??= OpenDense(budget);
        for (long rows = Panel.Height; hasMore && Fill(builder, cursor, Panel.Height); rows += Panel.Height)
        {
            if (builder is DenseBlockBuilder && rows <= budget.RowsHeldAnyway)
                budget.CheckDense(FeatureColumnName, Origin.Length, Rules, rows, areAll: false);
            yield return Build(builder, allocate);
        }

        if (builder.Count > 0)
            yield return Build(builder, allocate);
    }

    /// <summary>Whether more than so many usable rows differ at the precision of the source. It reads the source again.</summary>
    public bool HasMoreDistinctRowsThan(int count)
    {
        using var cursor = new Cursor(this);
        HashSet<double[]> seen = new(new SameValues());
        while (seen.Count <= count && cursor.MoveNext())
        {
            if (cursor.ReadWeight() != 0 && cursor.Read(MayBeSparse) is var row && CountUsable(row) > 0)
                seen.Add([.. row.Values, .. row.Indices]);
        }

        return seen.Count > count;
    }

    private DenseBlockBuilder OpenDense(MemoryBudget budget)
    {
        if (_dense is { Count: 0 })
            return _dense;
        long? rows = _data.GetRowCount();
        budget.CheckDense(FeatureColumnName, Origin.Length, Rules, rows ?? 0, areAll: rows is not null);
        return _dense = new(Origin, isWeighted: _weights is not null);
    }

    /// <returns>False if the rows ran out before the builder had so many.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    private bool Fill(BlockBuilder builder, Cursor cursor, int count)
    {
        bool isSparse = builder is SparseBlockBuilder;
        while (builder.Count < count)
        {
            if (!cursor.MoveNext())
                return false;

            double weight = cursor.ReadWeight();
            if (weight == 0)
            {
                WeightlessRows++;
                continue;
            }

            var row = cursor.Read(isSparse);
            int observed = CountUsable(row);
            if (observed > 0 && _knots is not null)
                _dense!.AddKnots(row.Values, weight, hasMissing: observed < Origin.Length);
            else if (observed > 0)
                builder.Add(row, weight, hasMissing: observed < row.Length);
            else if (_missingValues == MissingValueHandling.Fail && row.Length > 0)
                throw NotFinite(cursor.Position, row);
            else
                SkippedRows++;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountUsable(FeatureRow row) => _knots is null ? RowCheck.UsableFeatures(row, _missingValues) : Knots.CountKnown(row.Values);

    private LocalBlock Build(BlockBuilder builder, Func<int, Panel> allocate)
    {
        try
        {
            return builder.Build(allocate);
        }
        catch (OverflowException overflow)
        {
            throw new InvalidOperationException(
                $"The feature column '{FeatureColumnName}' has values more than {Text.Of(double.MaxValue)} apart. "
                + "If they stand for missing values, replace them with NaN; otherwise scale the column down.", overflow);
        }
    }

    private InvalidOperationException NotFinite(long position, FeatureRow row)
    {
        int at = 0;
        while (double.IsFinite(row.Values[at]))
            at++;
        return new($"Row {position} has {Text.Of(row.Values[at])} in slot {row.IndexAt(at)} (both counted from 0) of the feature column "
            + $"'{FeatureColumnName}', and MissingValues is Fail. Correct the value, or set MissingValues to SkipRow"
            + (Rules.ToUnitLength ? "." : " or UseAvailable."));
    }

    /// <summary>One reading of the source.</summary>
    private sealed class Cursor : IDisposable
    {
        private readonly DataViewRowCursor _inner;
        private readonly CancellationToken _cancellation;
        private readonly VectorReader? _features;
        private readonly KnotReader? _knots;
        private readonly Func<double>? _readWeight;
        private readonly double[]? _direction;

        public Cursor(RowSource source)
        {
            var inputs = source._knots ?? [source._features];
            (_inner, _cancellation) = (source._data.GetRowCursor(source._weights is { } w ? [.. inputs, w] : inputs), source._cancellation);
            _features = source._knots is null ? new(_inner, source._features) : null;
            _knots = source._knots is null ? null : new(_inner, source._knots);
            _readWeight = source._weights is null ? null : ColumnReaders.Weights(_inner, source._weights.Value);
            _direction = source.Rules.ToUnitLength ? new double[source.Origin.Length] : null;
        }

        public long Position => _inner.Position;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            _cancellation.ThrowIfCancellationRequested();
            return _inner.MoveNext();
        }

        public double ReadWeight() => _readWeight?.Invoke() ?? 1;

        /// <summary>The row's knots, its values that are not 0, or all its values. It is empty if the rules leave nothing.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public FeatureRow Read(bool isSparse)
        {
            FeatureRow row = _features is null ? _knots!.ReadForTraining() : isSparse ? _features.ReadNonZeros() : _features.ReadDense();
            return _direction is null ? row : ColumnReaders.ToDirection(row, _direction);
        }

        public void Dispose() => _inner.Dispose();
    }
}
