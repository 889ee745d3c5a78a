using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>The eigendecomposition of a symmetric matrix, computed by MathNet.</summary>
/// <param name="Values">The eigenvalues, in ascending order.</param>
/// <param name="Vectors">The eigenvectors, of unit length. Row k belongs to eigenvalue k.</param>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    /// <summary>Decomposes a symmetric matrix, whose values must be finite.</summary>
    public static SymmetricEigen Of(Matrix symmetric)
    {
        int size = symmetric.Rows;
        var factors = new DenseMatrix(size, size, symmetric.Clone().Values).Evd(Symmetricity.Symmetric);
        var vectors = new Matrix(size, size);
        factors.EigenVectors.ToColumnMajorArray().CopyTo(vectors.Values, 0);
        return new([.. factors.EigenValues.Select(value => value.Real)], vectors);
    }
}
