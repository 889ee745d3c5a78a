using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>A dense matrix of doubles, stored row by row. Centers are kept in one, as clusters x features.</summary>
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

    /// <summary>Copies one or more rows of equal length into a new matrix.</summary>
    public static Matrix FromRows(IReadOnlyList<double[]> rows)
    {
        var matrix = new Matrix(rows.Count, rows[0].Length);
        for (int i = 0; i < rows.Count; i++)
            rows[i].CopyTo(matrix[i]);
        return matrix;
    }

    /// <summary>Returns the Euclidean distance (not squared) between two rows of this matrix.</summary>
    public double Distance(int first, int second) => TensorPrimitives.Distance<double>(this[first], this[second]);

    /// <summary>Copies the given rows, in the given order, into a new matrix.</summary>
    public Matrix SelectRows(IReadOnlyList<int> rows)
    {
        var selected = new Matrix(rows.Count, Columns);
        for (int i = 0; i < rows.Count; i++)
            this[rows[i]].CopyTo(selected[i]);
        return selected;
    }

    /// <summary>Returns a read-only view of the rows.</summary>
    public IReadOnlyList<IReadOnlyList<double>> AsReadOnly() => Enumerable.Range(0, Rows)
        .Select(IReadOnlyList<double> (i) => new ArraySegment<double>(Values, i * Columns, Columns).AsReadOnly()).ToList().AsReadOnly();

    public Matrix Clone()
    {
        var copy = new Matrix(Rows, Columns);
        Values.CopyTo(copy.Values, 0);
        return copy;
    }
}
