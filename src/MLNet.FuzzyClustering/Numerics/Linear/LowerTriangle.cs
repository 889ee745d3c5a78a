using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>
/// The lower triangle of a symmetric or lower triangular matrix, stored row by row, or only its diagonal. It holds covariances and their
/// Cholesky factors. Every operation runs over the stored part of each row, so one routine serves both full and diagonal matrices.
/// </summary>
/// <remarks>
/// MathNet's Cholesky factorization is not used, because it has no diagonal form, and throws for a matrix that is not positive definite,
/// which is an ordinary outcome here.
/// </remarks>
internal sealed class LowerTriangle(int size, bool isFull, double[] values) : IPortable
{
    public LowerTriangle(int size, bool isFull)
        : this(size, isFull, new double[Length(size, isFull)])
    {
    }

    public object?[] Arguments => [size, isFull, values];

    public int Size => size;

    /// <summary>Whether the whole lower triangle is stored. Otherwise the matrix is diagonal.</summary>
    public bool IsFull => isFull;

    public double[] Values => values;

    /// <summary>The stored part of a row, which ends on the diagonal.</summary>
    public Span<double> this[int row] => isFull ? values.AsSpan(row * (row + 1) / 2, row + 1) : values.AsSpan(row, 1);

    /// <summary>An entry on either side of the diagonal, with the matrix taken as symmetric.</summary>
    public double this[int row, int column] =>
        row < column ? this[column, row] : column < FirstStoredColumn(row) ? 0 : this[row][column - FirstStoredColumn(row)];

    /// <summary>Returns the number of values that a matrix of this size and shape stores.</summary>
    public static long Length(int size, bool isFull) => isFull ? (long)size * (size + 1) / 2 : size;

    /// <summary>Creates a matrix from a function that computes its entries.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="isFull">False to keep only the diagonal.</param>
    /// <param name="entry">
    /// Returns the entry at (row, column). It is called only for stored entries, so the column is at most the row.
    /// </param>
    public static LowerTriangle Of(int size, bool isFull, Func<int, int, double> entry)
    {
        var result = new LowerTriangle(size, isFull);
        for (int j = 0, at = 0; j < size; j++)
        {
            for (int k = result.FirstStoredColumn(j); k <= j; k++)
                result.Values[at++] = entry(j, k);
        }

        return result;
    }

    /// <summary>Returns the column at which the stored part of a row begins.</summary>
    public int FirstStoredColumn(int row) => isFull ? 0 : row;

    public double[] GetDiagonal() => [.. Enumerable.Range(0, size).Select(j => this[j][^1])];

    public LowerTriangle Times(double factor) => new LowerTriangle(size, isFull).Plus(factor, this);

    /// <summary>Returns this + factor * other. The two matrices must have the same size and shape.</summary>
    public LowerTriangle Plus(double factor, LowerTriangle other)
    {
        var sum = new LowerTriangle(size, isFull, [.. values]);
        RowMath.AddScaled(sum.Values, factor, other.Values);
        return sum;
    }

    /// <summary>Returns a copy with factor * diagonal added to its diagonal.</summary>
    public LowerTriangle PlusDiagonal(double factor, ReadOnlySpan<double> diagonal)
    {
        var sum = new LowerTriangle(size, isFull, [.. values]);
        for (int j = 0; j < size; j++)
            sum[j][^1] += factor * diagonal[j];
        return sum;
    }

    /// <summary>Expands this symmetric matrix into a square one with every entry stored.</summary>
    public Matrix ToSquare()
    {
        var square = new Matrix(Size, Size);
        for (int i = 0; i < square.Values.Length; i++)
            square.Values[i] = this[i / Size, i % Size];
        return square;
    }

    /// <summary>Computes the Cholesky factor L of this symmetric matrix A, so that A = L Lᵀ.</summary>
    /// <param name="failedRow">
    /// If the matrix is not positive definite, receives the first row whose pivot is not positive and finite. In a covariance that is the
    /// first feature whose variance the earlier features explain completely.
    /// </param>
    /// <returns>The factor, or null if the matrix is not positive definite.</returns>
    public LowerTriangle? Factor(out int failedRow)
    {
        var factor = new LowerTriangle(size, isFull, [.. values]);
        for (failedRow = 0; failedRow < size; failedRow++)
        {
            var row = factor[failedRow];
            for (int k = 0; k < row.Length - 1; k++)
                row[k] = (row[k] - RowMath.Dot(row[..k], factor[k][..k])) / factor[k][k];
            double pivot = row[^1] - RowMath.Dot(row[..^1], row[..^1]);
            if (pivot is not (> 0 and <= double.MaxValue))
                return null;
            row[^1] = Math.Sqrt(pivot);
        }

        return factor;
    }

    /// <summary>Returns the inverse of this lower triangular matrix.</summary>
    public LowerTriangle Invert()
    {
        var inverse = new LowerTriangle(size, isFull);
        for (int j = 0; j < size; j++)
        {
            Span<double> row = this[j], result = inverse[j];
            for (int k = 0; k < row.Length - 1; k++)
                RowMath.AddScaled(result[..(k + 1)], -row[k] / row[^1], inverse[k]);
            result[^1] = 1 / row[^1];
        }

        return inverse;
    }

    /// <summary>Returns the product of this lower triangular matrix and a column vector.</summary>
    public double[] Multiply(ReadOnlySpan<double> vector)
    {
        double[] product = new double[size];
        for (int j = 0; j < size; j++)
            product[j] = RowMath.Dot(this[j], vector[FirstStoredColumn(j)..(j + 1)]);
        return product;
    }

    /// <summary>Returns the product of this lower triangular matrix and another, with this one on the left.</summary>
    public LowerTriangle Multiply(LowerTriangle other)
    {
        var product = new LowerTriangle(size, isFull);
        for (int j = 0; j < size; j++)
        {
            Span<double> row = this[j], result = product[j];
            for (int k = 0; k < row.Length; k++)
                RowMath.AddScaled(result[..(k + 1)], row[k], other[FirstStoredColumn(j) + k]);
        }

        return product;
    }

    /// <summary>Returns the trace of the product of this symmetric matrix and another that is stored in the same way.</summary>
    public double TraceOfProduct(LowerTriangle other) =>
        (2 * RowMath.Dot(values, other.Values)) - RowMath.Dot(GetDiagonal(), other.GetDiagonal());

    /// <summary>Returns L S Lᵀ, where L is this lower triangular matrix and S is a symmetric one.</summary>
    public LowerTriangle Transform(LowerTriangle symmetric)
    {
        // Multiply gives L times the lower triangle of S. The loop adds the terms from the upper triangle, and then multiplies by Lᵀ.
        var result = Multiply(symmetric);
        for (int j = 0; j < size; j++)
        {
            Span<double> row = this[j], resultRow = result[j];
            for (int k = 1; k < row.Length; k++)
                resultRow[k] += RowMath.Dot(row[..k], symmetric[k][..k]);
            for (int k = row.Length - 1; k >= 0; k--)
                resultRow[k] = RowMath.Dot(resultRow[..(k + 1)], this[FirstStoredColumn(j) + k]);
        }

        return result;
    }
}
