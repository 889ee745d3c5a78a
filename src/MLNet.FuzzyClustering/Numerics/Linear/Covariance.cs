using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>A positive definite matrix A = L Lᵀ. Its whitener L⁻¹ turns a Mahalanobis distance into a Euclidean one.</summary>
internal sealed class Covariance : IPortable
{
    private Triangle? _whitener;

    private Covariance(Triangle matrix, Triangle factor) =>
        (Matrix, Factor, LogDeterminant) = (matrix, factor, 2 * factor.GetDiagonal().Sum(Math.Log));

    public object?[] Arguments => [Matrix, Factor];

    public Triangle Matrix { get; }

    public Triangle Factor { get; }

    public Triangle Whitener => _whitener ??= Factor.Invert();

    public double LogDeterminant { get; }

    /// <returns>Null if the matrix is not positive definite.</returns>
    public static Covariance? TryCreate(Triangle matrix) => matrix.Factor(out _) is { } factor ? new(matrix, factor) : null;

    /// <summary>
    /// A finite matrix with a positive ridge on its diagonal. If rounding has left it indefinite even so, the ridge grows.
    /// </summary>
    public static Covariance WithRidge(Triangle matrix, double[] ridge)
    {
        for (double factor = 1; double.IsFinite(factor); factor *= 10)
        {
            if (TryCreate(matrix.PlusDiagonal(factor, ridge)) is { } covariance)
                return covariance;
        }

        throw new ArithmeticException("A covariance matrix is not finite.");
    }
}
