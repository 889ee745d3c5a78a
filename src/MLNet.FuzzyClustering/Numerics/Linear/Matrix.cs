using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>A dense matrix of doubles, stored row by row.</summary>
internal sealed class Matrix(int rows, int columns, double[] values) : IPortable
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)])
    {
    }

    public object?[] Arguments => [Rows, Columns, Values];

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Values { get; } = values;

    public Span<double> this[int row] => Values.AsSpan(row * Columns, Columns);

    /// <summary>A copy of one or more rows of equal length.</summary>
    public static Matrix FromRows(IReadOnlyList<double[]> rows)
    {
        var matrix = new Matrix(rows.Count, rows[0].Length);
        for (int i = 0; i < rows.Count; i++)
            rows[i].CopyTo(matrix[i]);
        return matrix;
    }

    /// <summary>The Euclidean distance between two rows.</summary>
    public double Distance(int first, int second) => TensorPrimitives.Distance<double>(this[first], this[second]);

    /// <summary>A new matrix of the given rows, in the given order.</summary>
    public Matrix SelectRows(IReadOnlyList<int> rows)
    {
        var selected = new Matrix(rows.Count, Columns);
        for (int i = 0; i < rows.Count; i++)
            this[rows[i]].CopyTo(selected[i]);
        return selected;
    }

    /// <summary>A view of the rows that cannot change them.</summary>
    public IReadOnlyList<IReadOnlyList<double>> AsReadOnly() => Enumerable.Range(0, Rows)
        .Select(IReadOnlyList<double> (i) => new ArraySegment<double>(Values, i * Columns, Columns).AsReadOnly()).ToList().AsReadOnly();

    public Matrix Clone()
    {
        var copy = new Matrix(Rows, Columns);
        Values.CopyTo(copy.Values, 0);
        return copy;
    }
}
