using System.Runtime.CompilerServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// A cursor over the weights, features and side columns that a trainer has requested. <see cref="BlockReader"/> opens one for each reading
/// of the data.
/// </summary>
internal sealed class RowReader : IDisposable
{
    private readonly DataViewRowCursor _cursor;
    private readonly CancellationToken _cancellation;
    private readonly Func<double>? _readWeight;
    private readonly SideValueReader[] _sideReaders;
    private readonly double[][] _sideValues;
    private readonly bool _keepsChecksum;

    // The reader of the feature column is null if a side column replaces the features. The index then identifies that side column.
    private readonly VectorReader? _features;
    private readonly int _substituteIndex;
    private readonly BlendReader? _blend;

    // Receives the row scaled to unit length. It is null unless the trainer uses only the rows' directions.
    private readonly double[]? _direction;
    private double _weight = 1;

    public RowReader(IDataView data, RowColumns columns, RowRules rules, bool keepsChecksum, CancellationToken cancellation)
    {
        (_cursor, _cancellation, _keepsChecksum) = (data.GetRowCursor(columns.All), cancellation, keepsChecksum);
        _sideReaders = [.. (rules.SideColumns ?? []).Zip(columns.SideInputs, (column, inputs) => column.OpenForTraining(_cursor, inputs))];
        _sideValues = Array.ConvertAll(columns.SideLayouts, layout => new double[layout.Width]);
        _substituteIndex = Array.FindIndex(columns.SideLayouts, layout => layout.ReplacesFeatures);
        _features = _substituteIndex < 0 ? new(_cursor, columns.Features) : null;
        _blend = columns.Neighbors is { } neighbors ? new(_features!, _cursor, neighbors, rules.Neighborhood!.Weight) : null;
        _readWeight = columns.Weights is { } weights ? ColumnReaders.Weights(_cursor, weights) : null;
        _direction = rules.ToUnitLength ? new double[columns.Dimensions] : null;
    }

    public long Position => _cursor.Position;

    /// <summary>The checksum of the rows read so far, if the reader was asked to keep one.</summary>
    public Checksum Checksum { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        _cancellation.ThrowIfCancellationRequested();
        return _cursor.MoveNext();
    }

    /// <summary>
    /// Reads the current row's weight, which is 1 without a weight column. Call it before <see cref="Read"/>, which adds that weight to the
    /// checksum.
    /// </summary>
    public double ReadWeight() => _readWeight is null ? 1 : _weight = _readWeight();

    /// <summary>Reads the current row, with its side columns. The result is empty if the trainer's rules leave the row out.</summary>
    /// <param name="isSparse">Whether to return only the values that are not 0, with their indices.</param>
    /// <returns>The features, or the values of the side column that replaces them.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FeatureRow Read(bool isSparse)
    {
        FeatureRow row = _sideReaders.Length > 0 && !TryReadSideColumns() ? default
            : _features is null ? (ReadOnlySpan<double>)_sideValues[_substituteIndex]
            : _blend is not null ? ReadBlend(_blend)
            : isSparse ? _features.ReadNonZeros()
            : _features.ReadDense();
        if (_keepsChecksum)
            Checksum = Checksum.Add(_weight).Add(row.Values).Add(row.Indices);
        return _direction is null ? row : ColumnReaders.ToDirection(row, _direction);
    }

    /// <summary>Copies the side column values of the row that was read last into a builder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopySideValuesTo(BlockBuilder builder)
    {
        for (int k = 0; k < _sideValues.Length; k++)
            builder.SetSideValues(k, _sideValues[k]);
        _blend?.Keep(builder.Count);
    }

    /// <summary>Records the features of the rows in a builder among the extremes, as the source gave them.</summary>
    public void AddTo(SlotExtremes extremes, BlockBuilder builder)
    {
        if (_blend is null)
            builder.AddTo(extremes);
        else
            _blend.AddKeptTo(extremes, builder.Count);
    }

    public void Dispose() => _cursor.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private FeatureRow ReadBlend(BlendReader reader)
    {
        var blend = reader.Read(out _sideValues[^1][0]);
        if (_keepsChecksum)
            Checksum = Checksum.Add(_sideValues[^1][0]);
        return blend;
    }

    /// <summary>
    /// Copies the current row's side columns into their buffers and adds them to any checksum. Returns false as soon as one of them says
    /// that the row is to be skipped.
    /// </summary>
    private bool TryReadSideColumns()
    {
        for (int k = 0; k < _sideReaders.Length; k++)
        {
            var values = _sideReaders[k]();
            if (values.IsEmpty)
                return false;
            values.CopyTo(_sideValues[k]);
            if (_keepsChecksum)
                Checksum = Checksum.Add(values);
        }

        return true;
    }
}
