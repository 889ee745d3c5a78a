using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Up to <see cref="Panel.Height"/> rows that are mostly zeros, in compressed sparse row form. It holds the features of a sparse block. No
/// value is NaN.
/// </summary>
internal sealed class SparsePanel
{
    private readonly int[] _starts, _indices;
    private readonly float[] _values;

    /// <param name="columns">The number of features.</param>
    /// <param name="starts">The offset of each row's first value, followed by the total number of values.</param>
    /// <param name="indices">The column of each value, in ascending order within a row.</param>
    /// <param name="values">The stored values, row after row.</param>
    public SparsePanel(int columns, int[] starts, int[] indices, float[] values)
    {
        // The kernels do no bounds checks, so they rely on this validation.
        if (starts.Length > Panel.Height + 1 || indices.Length != values.Length || indices.ContainsAnyExceptInRange(0, columns - 1))
            throw new ArgumentException("The parts of a sparse panel do not agree.");
        (Columns, _starts, _indices, _values) = (columns, starts, indices, values);
    }

    public int Columns { get; }

    public int Rows => _starts.Length - 1;

    public Span<float> Values => _values;

    public ReadOnlySpan<int> Indices => _indices;

    public ReadOnlySpan<int> Starts => _starts;

    public long Bytes => sizeof(int) * (_starts.Length + (2L * _values.Length));

    public ReadOnlySpan<float> ValuesOf(int row) => _values.AsSpan(_starts[row], _starts[row + 1] - _starts[row]);

    public ReadOnlySpan<int> IndicesOf(int row) => _indices.AsSpan(_starts[row], _starts[row + 1] - _starts[row]);

    /// <summary>Copies one column, including its zeros, into a new dense panel.</summary>
    public Panel Column(int column)
    {
        var panel = Panel.Unaligned(1);
        for (int i = 0; i < Rows; i++)
            panel[i, 0] = IndicesOf(i).BinarySearch(column) is >= 0 and int at ? ValuesOf(i)[at] : 0;
        return panel;
    }

    [MethodImpl(VectorKernel.HotLoop)]
    public double SquaredLength(int row)
    {
        double squared = 0;
        foreach (double value in ValuesOf(row))
            squared += value * value;
        return squared;
    }
}
