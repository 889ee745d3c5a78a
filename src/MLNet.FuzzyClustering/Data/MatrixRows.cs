using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>Brings a sample that is held as doubles to the vector kernels.</summary>
internal static class MatrixRows
{
    /// <summary>
    /// Finite rows in <see cref="WorkingUnits"/> of their own, still as doubles. No square of these overflows, whatever their units.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="lengthExponent">As in <see cref="WorkingUnits"/>.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public static Matrix Normalize(Matrix rows, out int lengthExponent)
    {
        // Halved first, so that no difference overflows.
        var (result, column, largest) = (new Matrix(rows.Rows, rows.Columns), new double[rows.Rows], 0.0);
        for (int j = 0; j < rows.Columns; j++)
        {
            for (int i = 0; i < rows.Rows; i++)
                column[i] = rows[i][j] / 2;
            Array.Sort(column);
            for (int i = 0; i < rows.Rows; i++)
                largest = Math.Max(largest, Math.Abs(result[i][j] = (rows[i][j] / 2) - column[column.Length / 2]));
        }

        int exponent = largest > 0 ? Math.ILogB(largest) - WorkingUnits.LargestExponent : 0;
        foreach (ref double value in result.Values.AsSpan())
            value = Math.ScaleB(value, -exponent);
        lengthExponent = exponent + 1;
        return result;
    }

    /// <summary>Blocks of finite rows that fit a float as they are, each with a weight of 1.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static RowSet ToBlocks(Matrix rows)
    {
        List<RowBlock> blocks = [];
        for (int first = 0; first < rows.Rows; first += Panel.Height)
        {
            int count = Math.Min(Panel.Height, rows.Rows - first);
            var (values, weights) = (Panel.Transient(rows.Columns), Panel.Transient(1));
            weights.Values[..count].Fill(1);
            for (int j = 0; j < rows.Columns; j++)
            {
                var column = values.Column(j);
                for (int i = 0; i < count; i++)
                    column[i] = (float)rows.Values[((first + i) * rows.Columns) + j];
            }

            blocks.Add(new(values, weights, count, hasMissing: false));
        }

        return new(blocks, rows.Rows, rows.Columns, HasMissing: false);
    }
}
