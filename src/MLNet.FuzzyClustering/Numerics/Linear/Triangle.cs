using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>
/// The lower triangle of a symmetric or triangular matrix, row by row, or only its diagonal. Every operation runs over the part of a
/// row that is stored, so one routine serves both shapes.
/// </summary>
/// <remarks>
/// MathNet's Cholesky throws for a matrix that is not positive definite, which here is an everyday answer, and has no diagonal form.
/// </remarks>
internal sealed class Triangle(int size, bool isFull, double[] values) : IPortable
{
    public Triangle(int size, bool isFull)
        : this(size, isFull, new double[Length(size, isFull)])
    {
    }

    public object?[] Arguments => [size, isFull, values];

    public int Size => size;

    public bool IsFull => isFull;

    public double[] Values => values;

    /// <summary>The stored part of a row, which ends on the diagonal.</summary>
    public Span<double> this[int row] => isFull ? values.AsSpan(row * (row + 1) / 2, row + 1) : values.AsSpan(row, 1);

    /// <summary>An entry of the symmetric matrix.</summary>
    public double this[int row, int column] => row < column ? this[column, row] : column < First(row) ? 0 : this[row][column - First(row)];

    public static long Length(int size, bool isFull) => isFull ? (long)size * (size + 1) / 2 : size;

    /// <param name="size">The number of rows.</param>
    /// <param name="isFull">False to keep only the diagonal.</param>
    /// <param name="entry">Gives the entry at a row, and a column up to that row.</param>
    public static Triangle Of(int size, bool isFull, Func<int, int, double> entry)
    {
        var result = new Triangle(size, isFull);
        for (int j = 0, at = 0; j < size; j++)
        {
            for (int k = result.First(j); k <= j; k++)
                result.Values[at++] = entry(j, k);
        }

        return result;
    }

    /// <summary>The column at which the stored part of a row begins.</summary>
    public int First(int row) => isFull ? 0 : row;

    public double[] GetDiagonal() => [.. Enumerable.Range(0, size).Select(j => this[j][^1])];

    public Triangle Times(double factor) => new Triangle(size, isFull).Plus(factor, this);

    public Triangle Plus(double factor, Triangle other)
    {
        var sum = new Triangle(size, isFull, [.. values]);
        RowMath.AddScaled(sum.Values, factor, other.Values);
        return sum;
    }

    public Triangle PlusDiagonal(double factor, ReadOnlySpan<double> diagonal)
    {
        var sum = new Triangle(size, isFull, [.. values]);
        for (int j = 0; j < size; j++)
            sum[j][^1] += factor * diagonal[j];
        return sum;
    }

    /// <summary>This symmetric matrix, with every entry stored.</summary>
    public Matrix ToSquare()
    {
        var square = new Matrix(Size, Size);
        for (int i = 0; i < square.Values.Length; i++)
            square.Values[i] = this[i / Size, i % Size];
        return square;
    }

    /// <summary>The Cholesky factor L of this symmetric matrix, which is L Lᵀ.</summary>
    /// <param name="failedRow">If the matrix is not positive definite, the first row that the earlier ones explain in full.</param>
    /// <returns>Null in that case.</returns>
    public Triangle? Factor(out int failedRow)
    {
        var factor = new Triangle(size, isFull, [.. values]);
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

    /// <summary>The inverse of this triangular matrix.</summary>
    public Triangle Invert()
    {
        var inverse = new Triangle(size, isFull);
        for (int j = 0; j < size; j++)
        {
            Span<double> row = this[j], result = inverse[j];
            for (int k = 0; k < row.Length - 1; k++)
                RowMath.AddScaled(result[..(k + 1)], -row[k] / row[^1], inverse[k]);
            result[^1] = 1 / row[^1];
        }

        return inverse;
    }

    /// <summary>This triangular matrix times a vector.</summary>
    public double[] Multiply(ReadOnlySpan<double> vector)
    {
        double[] product = new double[size];
        for (int j = 0; j < size; j++)
            product[j] = RowMath.Dot(this[j], vector[First(j)..(j + 1)]);
        return product;
    }

    /// <summary>This triangular matrix times another.</summary>
    public Triangle Multiply(Triangle other)
    {
        var product = new Triangle(size, isFull);
        for (int j = 0; j < size; j++)
        {
            Span<double> row = this[j], result = product[j];
            for (int k = 0; k < row.Length; k++)
                RowMath.AddScaled(result[..(k + 1)], row[k], other[First(j) + k]);
        }

        return product;
    }

    /// <summary>L S Lᵀ, for this triangular matrix L and a symmetric S.</summary>
    public Triangle Transform(Triangle symmetric)
    {
        // The product of the triangles is L times the lower half of S. The loop adds the upper half, and then multiplies by Lᵀ.
        var result = Multiply(symmetric);
        for (int j = 0; j < size; j++)
        {
            Span<double> row = this[j], half = result[j];
            for (int k = 1; k < row.Length; k++)
                half[k] += RowMath.Dot(row[..k], symmetric[k][..k]);
            for (int k = row.Length - 1; k >= 0; k--)
                half[k] = RowMath.Dot(half[..(k + 1)], this[First(j) + k]);
        }

        return result;
    }
}
