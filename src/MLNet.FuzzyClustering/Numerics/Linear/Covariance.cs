using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>
/// A positive definite matrix A (features x features, full or diagonal) with its Cholesky factor L, where A = L Lᵀ. It describes the shape
/// of an elliptical cluster.
/// </summary>
internal sealed class Covariance : IPortable
{
    private LowerTriangle? _whitener;

    private Covariance(LowerTriangle matrix, LowerTriangle factor) =>
        (Matrix, Factor, LogDeterminant) = (matrix, factor, 2 * factor.GetDiagonal().Sum(Math.Log));

    public object?[] Arguments => [Matrix, Factor];

    public LowerTriangle Matrix { get; }

    /// <summary>The lower triangular Cholesky factor L.</summary>
    public LowerTriangle Factor { get; }

    /// <summary>The whitening matrix L⁻¹, which turns a Mahalanobis distance into a Euclidean one. It is computed on first use.</summary>
    public LowerTriangle Whitener => _whitener ??= Factor.Invert();

    public double LogDeterminant { get; }

    /// <summary>Factors a symmetric matrix. Returns null if it is not positive definite.</summary>
    public static Covariance? TryCreate(LowerTriangle matrix) => matrix.Factor(out _) is { } factor ? new(matrix, factor) : null;

    /// <summary>
    /// Adds a positive ridge to the diagonal of a finite matrix, and factors the sum. If rounding has left the sum indefinite even so, the
    /// ridge is multiplied by 10 until the sum is positive definite.
    /// </summary>
    public static Covariance WithRidge(LowerTriangle matrix, double[] ridge)
    {
        for (double factor = 1; double.IsFinite(factor); factor *= 10)
        {
            if (TryCreate(matrix.PlusDiagonal(factor, ridge)) is { } covariance)
                return covariance;
        }

        throw new ArithmeticException("A covariance matrix is not finite.");
    }

    /// <summary>Returns a positive multiple of this covariance. It is factored anew, as that of a loaded model will be.</summary>
    public Covariance Times(double factor) => factor == 1 ? this : WithRidgeIfNeeded(Matrix.Times(factor));

    /// <summary>Returns the inverse matrix A⁻¹ = L⁻ᵀ L⁻¹.</summary>
    public LowerTriangle Invert()
    {
        var inverse = new LowerTriangle(Matrix.Size, Matrix.IsFull);
        for (int k = 0; k < Matrix.Size; k++)
        {
            var row = Whitener[k];
            for (int i = 0; i < row.Length; i++)
                RowMath.AddScaled(inverse[Matrix.FirstStoredColumn(k) + i], row[i], row[..(i + 1)]);
        }

        return inverse;
    }

    /// <summary>Returns A⁻¹ x.</summary>
    public double[] Solve(double[] vector)
    {
        double[] whitened = Whitener.Multiply(vector), solution = new double[vector.Length];
        for (int k = 0; k < vector.Length; k++)
            RowMath.AddScaled(solution.AsSpan(Matrix.FirstStoredColumn(k)..(k + 1)), whitened[k], Whitener[k]);
        return solution;
    }

    private static Covariance WithRidgeIfNeeded(LowerTriangle matrix) =>
        TryCreate(matrix) ?? WithRidge(matrix, Array.ConvertAll(matrix.GetDiagonal(), variance => 1e-15 * variance));
}
