using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>Projects rows onto their leading principal axes, for <see cref="StructureTest"/>.</summary>
internal static class PrincipalComponents
{
    private const int PowerIterations = 4;

    // An axis that keeps no more than this fraction of its length when it is orthogonalized is set to 0. That happens when the earlier axes
    // already span the rows.
    private const double NegligibleRelativeLength = 1e-12;

    /// <summary>
    /// Returns the rows' coordinates along at most <paramref name="maximumAxes"/> principal axes (rows x axes), and the variance along each
    /// axis, in ascending order. It never forms a covariance matrix with more dimensions than that.
    /// </summary>
    public static (Matrix Rows, double[] Variances) Of(CenteredRows rows, int maximumAxes, Random random)
    {
        var reduced = rows.Mean.Length <= maximumAxes
            ? rows
            : CenteredRows.OfAll(Project(rows.Residuals, FindSubspace(rows, maximumAxes, random)));
        int width = reduced.Mean.Length;
        double[] Column(int j) => reduced.ScatterTimes([.. Enumerable.Range(0, width).Select(k => k == j ? 1.0 : 0)]);
        var (scatters, axes) = SymmetricEigen.Of(Matrix.FromRows([.. Enumerable.Range(0, width).Select(Column)]));
        return (Project(reduced.Residuals, axes), [.. scatters.Select(scatter => Math.Max(scatter, 0) / rows.Size)]);
    }

    /// <summary>
    /// Returns orthogonal axes (axes x features) that approximately span the leading principal directions. It runs power iteration on all
    /// the axes at once, and orthogonalizes them at each step.
    /// </summary>
    private static Matrix FindSubspace(CenteredRows rows, int count, Random random)
    {
        double[][] axes = [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(rows.Mean, _ => random.NextDouble() - 0.5))];
        for (int step = 0; step < PowerIterations; step++)
        {
            for (int k = 0; k < count; k++)
            {
                double[] axis = axes[k] = rows.ScatterTimes(axes[k]);
                double before = TensorPrimitives.Norm<double>(axis);
                foreach (double[] earlier in axes[..k])
                    TensorPrimitives.MultiplyAdd(earlier, -RowMath.Dot(earlier, axis), axis, axis);
                double length = TensorPrimitives.Norm<double>(axis);
                TensorPrimitives.Multiply(axis, length > NegligibleRelativeLength * before ? 1 / length : 0, axis);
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
