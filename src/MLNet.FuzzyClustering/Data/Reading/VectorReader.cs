using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Reads a vector column of Single or Double as doubles. A result is valid until the next call.</summary>
internal sealed class VectorReader
{
    private readonly int _length;
    private readonly ValueGetter<VBuffer<float>>? _getSingles;
    private readonly ValueGetter<VBuffer<double>>? _getDoubles;
    private readonly Action<int> _onWrongLength;
    private VBuffer<float> _singles;
    private VBuffer<double> _doubles;
    private double[] _values = [], _dense = [];
    private int[] _indices = [];

    /// <summary>
    /// Creates a reader for a column. A row of the wrong length throws, unless <paramref name="onWrongLength"/> is given: that callback
    /// then receives the length, and the row is read as all NaN. An empty vector is always read as all NaN.
    /// </summary>
    public VectorReader(
        DataViewRow row, DataViewSchema.Column column, string role = InputColumns.FeatureRole, Action<int>? onWrongLength = null)
    {
        _length = InputColumns.FeatureCount(column);
        _onWrongLength = onWrongLength ?? (found => throw WrongLength($"Row {row.Position} (counted from 0)", found, role, column));
        if (((VectorDataViewType)column.Type).ItemType == NumberDataViewType.Single)
            _getSingles = row.GetGetter<VBuffer<float>>(column);
        else
            _getDoubles = row.GetGetter<VBuffer<double>>(column);
    }

    /// <summary>
    /// Creates the error for a vector of the wrong length. <paramref name="row"/> is the phrase that names the row in the message.
    /// </summary>
    public static InvalidOperationException WrongLength(string row, int found, string role, DataViewSchema.Column column) =>
        Errors.InvalidOperation(
            DiagnosticCode.WrongVectorLength,
            $"{row} has {MessageFormat.Count(found, "value")} in the {role} column '{column.Name}', whose size is "
            + $"{InputColumns.FeatureCount(column)}. Give every row all its values, with NaN for those that are missing.");

    /// <summary>Reads the current row in the form in which the source stores it, dense or sparse.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public FeatureRow Read()
    {
        if (_getSingles is null)
        {
            _getDoubles!(ref _doubles);
            return _doubles.Length == _length
                ? new(_doubles.GetValues(), _doubles.GetIndices(), _length)
                : HandleWrongLength(_doubles.Length);
        }

        _getSingles(ref _singles);
        if (_singles.Length != _length)
            return HandleWrongLength(_singles.Length);
        var singles = _singles.GetValues();
        var values = EnsureCapacity(ref _values, singles.Length);
        Precision.Widen(singles, values);
        return new(values, _singles.GetIndices(), _length);
    }

    public ReadOnlySpan<double> ReadDense() => ToDense(Read());

    /// <summary>
    /// Reads the current row without converting it if it is a dense vector of floats, and otherwise returns an empty span.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> ReadIfDenseSingles()
    {
        _getSingles?.Invoke(ref _singles);
        return _singles.IsDense && _singles.Length == _length ? _singles.GetValues() : [];
    }

    /// <summary>Reads the current row's nonzero values with their indices, however the source stores the row.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public FeatureRow ReadNonZeros()
    {
        var row = Read();
        Span<double> values = EnsureCapacity(ref _values, row.Values.Length);
        Span<int> indices = EnsureCapacity(ref _indices, row.Values.Length);
        int count = 0;
        for (int k = 0; k < values.Length; k++)
        {
            if (row.Values[k] != 0)
                (values[count], indices[count++]) = (row.Values[k], row.IndexAt(k));
        }

        return new(values[..count], indices[..count], _length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> ToDense(FeatureRow row) => row.IsDense ? row.Values : row.ToDense(EnsureCapacity(ref _dense, _length));

    /// <summary>Returns the first <paramref name="length"/> items of a buffer, after replacing the buffer if it is too short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> EnsureCapacity<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new T[Math.Min(2 * length, _length)];
        return buffer.AsSpan(0, length);
    }

    // ML.NET does not enforce the declared size of an array property. A null array arrives with a length of 0, and is not an error: it is a
    // row in which every feature is missing.
    private FeatureRow HandleWrongLength(int found)
    {
        if (found != 0)
            _onWrongLength(found);
        var values = EnsureCapacity(ref _values, _length);
        values.Fill(double.NaN);
        return new(values, [], _length);
    }
}
