using System.Runtime.CompilerServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>One reading of the features and weights that a trainer takes, row by row.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly DataViewRowCursor _inner;
    private readonly CancellationToken _cancellation;
    private readonly VectorReader? _features;
    private readonly KnotReader? _knots;
    private readonly Func<double>? _readWeight;
    private readonly double[]? _direction;
    private readonly bool _keepsChecksum;
    private double _weight = 1;

    public RowReader(
        IDataView data, DataViewSchema.Column[] inputs, DataViewSchema.Column? weights, RowRules rules, bool keepsChecksum,
        CancellationToken cancellation)
    {
        (_inner, _cancellation) = (data.GetRowCursor(weights is { } column ? [.. inputs, column] : inputs), cancellation);
        _features = rules.Knots is null ? new(_inner, inputs[0]) : null;
        _knots = rules.Knots is null ? null : new(_inner, inputs);
        _readWeight = weights is null ? null : ColumnReaders.Weights(_inner, weights.Value);
        _direction = rules.ToUnitLength ? new double[InputColumns.FeatureCount(inputs[0])] : null;
        _keepsChecksum = keepsChecksum;
    }

    public long Position => _inner.Position;

    /// <summary>Of the rows read so far, if it is kept.</summary>
    public Checksum Checksum { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        _cancellation.ThrowIfCancellationRequested();
        return _inner.MoveNext();
    }

    public double ReadWeight() => _readWeight is null ? 1 : _weight = _readWeight();

    /// <summary>The row's knots, its values that are not 0, or all its values. It is empty if the rules leave nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FeatureRow Read(bool isSparse)
    {
        FeatureRow row = _features is null ? _knots!.ReadForTraining() : isSparse ? _features.ReadNonZeros() : _features.ReadDense();
        if (_keepsChecksum)
            Checksum = Checksum.Add(_weight).Add(row.Values).Add(row.Indices);
        return _direction is null ? row : ColumnReaders.ToDirection(row, _direction);
    }

    public void Dispose() => _inner.Dispose();
}
