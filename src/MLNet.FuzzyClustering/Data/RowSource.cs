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
    private BlockBuilder? _builder;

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

    public IEnumerable<LocalBlock> Read(Func<int, Panel> allocate)
    {
        (SkippedRows, WeightlessRows) = (0, 0);
        using var cursor = Open(out var readFeatures, out var readWeight);
        var builder = _builder ??= new BlockBuilder(Origin, isWeighted: readWeight is not null);
        while (Fill(builder, cursor, readFeatures, readWeight))
            yield return Build(builder, allocate);
        if (builder.Count > 0)
            yield return Build(builder, allocate);
    }

    /// <summary>Whether more than so many usable rows differ at the precision of the source. It reads the source again.</summary>
    public bool HasMoreDistinctRowsThan(int count)
    {
        using var cursor = Open(out var readFeatures, out var readWeight);
        HashSet<double[]> seen = new(new SameValues());
        while (seen.Count <= count && cursor.MoveNext())
        {
            _cancellation.ThrowIfCancellationRequested();
            if (readWeight?.Invoke() != 0 && readFeatures() is var row && CountUsable(row) > 0)
                seen.Add(row.ToArray());
        }

        return seen.Count > count;
    }

    private DataViewRowCursor Open(out FeatureReader readFeatures, out Func<double>? readWeight)
    {
        var inputs = _knots ?? [_features];
        var cursor = _data.GetRowCursor(_weights is { } column ? [.. inputs, column] : inputs);
        readFeatures = _knots is null ? ColumnReaders.Features(cursor, _features) : new KnotReader(cursor, _knots).ReadForTraining;
        if (Rules.ToUnitLength)
            readFeatures = ColumnReaders.Directions(readFeatures, Origin.Length);
        readWeight = _weights is null ? null : ColumnReaders.Weights(cursor, _weights.Value);
        return cursor;
    }

    /// <returns>False if the rows ran out before the block was full.</returns>
    private bool Fill(BlockBuilder builder, DataViewRowCursor cursor, FeatureReader readFeatures, Func<double>? readWeight)
    {
        while (builder.Count < Panel.Height)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (!cursor.MoveNext())
                return false;

            double weight = readWeight?.Invoke() ?? 1;
            if (weight == 0)
            {
                WeightlessRows++;
                continue;
            }

            var row = readFeatures();
            int observed = CountUsable(row);
            if (observed > 0 && _knots is not null)
                builder.AddKnots(row, weight, hasMissing: observed < Origin.Length);
            else if (observed > 0)
                builder.Add(row, weight, hasMissing: observed < row.Length);
            else if (_missingValues == MissingValueHandling.Fail && !row.IsEmpty)
                throw NotFinite(cursor.Position, row);
            else
                SkippedRows++;
        }

        return true;
    }

    private int CountUsable(ReadOnlySpan<double> row) =>
        _knots is null ? RowCheck.UsableFeatures(row, _missingValues) : Knots.CountKnown(row);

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

    private InvalidOperationException NotFinite(long position, ReadOnlySpan<double> row)
    {
        int slot = 0;
        while (double.IsFinite(row[slot]))
            slot++;
        return new($"Row {position} has {Text.Of(row[slot])} in slot {slot} (both counted from 0) of the feature column "
            + $"'{FeatureColumnName}', and MissingValues is Fail. Correct the value, or set MissingValues to SkipRow"
            + (Rules.ToUnitLength ? "." : " or UseAvailable."));
    }
}
