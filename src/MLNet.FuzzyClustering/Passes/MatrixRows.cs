using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Converts between a matrix of doubles (rows x features) and the blocks of floats that passes run on.</summary>
internal static class MatrixRows
{
    /// <summary>
    /// Chooses <see cref="WorkingUnits"/> for these rows, and returns the rows in those units, still as doubles: each feature's median is
    /// subtracted, and all the features are scaled by the same power of two. No square of the result overflows, whatever the user's units.
    /// NaN stays NaN.
    /// </summary>
    /// <param name="rows">The rows (rows x features).</param>
    /// <param name="units">Receives the chosen units, which convert results back to the user's units.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public static Matrix ToWorkingUnits(Matrix rows, out WorkingUnits units)
    {
        // The values are halved first, so that no difference overflows.
        var (result, column, largest) = (new Matrix(rows.Rows, rows.Columns), new double[rows.Rows], 0.0);
        double[] origin = new double[rows.Columns];
        for (int j = 0; j < rows.Columns; j++)
        {
            for (int i = 0; i < rows.Rows; i++)
                column[i] = rows[i][j] / 2;
            double median = BlockBuilder.Median(column);
            origin[j] = double.IsNaN(median) ? 0 : 2 * median;
            for (int i = 0; i < rows.Rows; i++)
                largest = double.MaxNumber(largest, Math.Abs(result[i][j] = (rows[i][j] / 2) - median));
        }

        int exponent = largest > 0 ? Math.ILogB(largest) - WorkingUnits.LargestExponent : 0;
        foreach (ref double value in result.Values.AsSpan())
            value = Math.ScaleB(value, -exponent);
        // The values were halved before they were scaled, so the exponent of the whole scaling is one higher.
        units = new(origin, exponent + 1, weightExponent: 0);
        return result;
    }

    /// <summary>
    /// Copies a sample's rows (rows x features) and row weights, in its working units. Sparse rows become dense. A missing value becomes
    /// NaN.
    /// </summary>
    public static (Matrix Rows, double[] Weights) FromBlocks(HeldRows sample)
    {
        var (rows, weights, next) = (new Matrix((int)sample.Count, sample.Dimensions), new double[sample.Count], 0);
        Array.Fill(rows.Values, double.NaN);
        foreach (var block in sample.Blocks)
        {
            for (int i = 0; i < block.Count; i++, next++)
            {
                block.CopyObserved(i, rows[next]);
                weights[next] = block.Weights[i, 0];
            }
        }

        return (rows, weights);
    }

    /// <summary>
    /// Copies rows (rows x features) into dense blocks without rescaling, so every value must be finite and within the range of a float. If
    /// <paramref name="rowWeights"/> is null, each row has a weight of 1.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static HeldRows ToBlocks(Matrix rows, double[]? rowWeights = null)
    {
        List<RowBlock> blocks = [];
        for (int first = 0; first < rows.Rows; first += Panel.Height)
        {
            int count = Math.Min(Panel.Height, rows.Rows - first);
            var (values, weights) = (Panel.Unaligned(rows.Columns), Panel.Unaligned(1));
            for (int i = 0; i < count; i++)
                weights[i, 0] = (float)(rowWeights?[first + i] ?? 1);
            for (int j = 0; j < rows.Columns; j++)
            {
                var column = values.Column(j);
                for (int i = 0; i < count; i++)
                    column[i] = (float)rows.Values[((first + i) * rows.Columns) + j];
            }

            blocks.Add(new DenseBlock(values, weights, count, hasMissing: false));
        }

        return new(blocks, rows.Columns);
    }
}
