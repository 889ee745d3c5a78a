using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>The eigenvalues of a symmetric matrix in rising order, and an eigenvector of unit length in the matching row.</summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    /// <param name="symmetric">Its values are finite.</param>
    public static SymmetricEigen Of(Matrix symmetric)
    {
        int size = symmetric.Rows;
        var factors = new DenseMatrix(size, size, symmetric.Clone().Values).Evd(Symmetricity.Symmetric);
        var vectors = new Matrix(size, size);
        factors.EigenVectors.ToColumnMajorArray().CopyTo(vectors.Values, 0);
        return new([.. factors.EigenValues.Select(value => value.Real)], vectors);
    }
}
