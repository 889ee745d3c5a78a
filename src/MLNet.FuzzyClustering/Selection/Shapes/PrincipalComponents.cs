using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

internal static class PrincipalComponents
{
    private const int PowerSteps = 4;

    // What is left of a direction, as a share of its length, when the rows do not reach outside the directions before it.
    private const double NoLength = 1e-12;

    /// <summary>The rows' coordinates along their longest axes, and the variance along each. It never forms a wide covariance.</summary>
    public static (Matrix Rows, double[] Variances) Of(Cluster rows, int most, Random random)
    {
        var narrow = rows.Mean.Length <= most ? rows : Cluster.OfAll(Project(rows.Residuals, FindSubspace(rows, most, random)));
        int width = narrow.Mean.Length;
        double[] Column(int j) => narrow.ScatterTimes([.. Enumerable.Range(0, width).Select(k => k == j ? 1.0 : 0)]);
        var (scatters, axes) = SymmetricEigen.Of(Matrix.FromRows([.. Enumerable.Range(0, width).Select(Column)]));
        return (Project(narrow.Residuals, axes), [.. scatters.Select(scatter => Math.Max(scatter, 0) / rows.Size)]);
    }

    /// <summary>Power iteration on several directions at once, which are kept at right angles.</summary>
    private static Matrix FindSubspace(Cluster rows, int count, Random random)
    {
        double[][] axes = [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(rows.Mean, _ => random.NextDouble() - 0.5))];
        for (int step = 0; step < PowerSteps; step++)
        {
            for (int k = 0; k < count; k++)
            {
                double[] axis = axes[k] = rows.ScatterTimes(axes[k]);
                double before = TensorPrimitives.Norm<double>(axis);
                foreach (double[] earlier in axes[..k])
                    TensorPrimitives.MultiplyAdd(earlier, -RowMath.Dot(earlier, axis), axis, axis);
                double length = TensorPrimitives.Norm<double>(axis);
                TensorPrimitives.Multiply(axis, length > NoLength * before ? 1 / length : 0, axis);
            }
        }

        return Matrix.FromRows(axes);
    }

    private static Matrix Project(Matrix rows, Matrix axes)
    {
        var projected = new Matrix(rows.Rows, axes.Rows);
        for (int i = 0; i < rows.Rows; i++)
        {
            for (int k = 0; k < axes.Rows; k++)
                projected[i][k] = RowMath.Dot(rows[i], axes[k]);
        }

        return projected;
    }
}
