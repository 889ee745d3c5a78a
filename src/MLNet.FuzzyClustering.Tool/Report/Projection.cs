using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>The first two principal components of a set of points, onto which <see cref="PointsChart"/> projects the rows.</summary>
/// <remarks>
/// They are found by subspace iteration, whose cost is linear in the number of features. Forming a covariance matrix would be quadratic.
/// </remarks>
internal sealed class Projection
{
    // Iterating on more than two directions makes the first two converge sooner.
    private const int Directions = 8, Iterations = 12;

    private readonly Vector<double> _mean;
    private readonly Matrix<double> _axes;

    /// <summary>Finds the components of <paramref name="points"/> (points x features), which must have at least two features.</summary>
    public Projection(double[][] points)
    {
        var rows = Matrix<double>.Build.DenseOfRowArrays(points);
        _mean = rows.ColumnSums() / rows.RowCount;
        rows.MapIndexedInplace((_, j, value) => value - _mean[j]);
        rows /= Math.Max(rows.Enumerate().Max(Math.Abs), double.Epsilon);

        var random = new Random(0);
        var basis =
            Matrix<double>.Build.Dense(rows.ColumnCount, Math.Min(Directions, rows.ColumnCount), (_, _) => random.NextDouble() - 0.5);
        for (int i = 0; i < Iterations; i++)
            basis = (rows.TransposeThisAndMultiply(rows * basis) + (1e-12 * basis)).QR(QRMethod.Thin).Q;

        var reduced = rows * basis;
        var spectrum = reduced.TransposeThisAndMultiply(reduced).Svd();
        _axes = basis * spectrum.U.SubMatrix(0, basis.ColumnCount, 0, 2);
        double total = Math.Pow(rows.FrobeniusNorm(), 2);
        Shares = [.. spectrum.S.Take(2).Select(variance => total > 0 ? variance / total : 0)];

        // The sign of a component is arbitrary, so it is chosen to make the component's largest loading positive.
        LeadingFeatures = [.. _axes.EnumerateColumns().Select(axis => axis.AbsoluteMaximumIndex())];
        _axes *= Matrix<double>.Build.DenseDiagonal(2, 2, k => _axes[LeadingFeatures[k], k] < 0 ? -1 : 1);
    }

    /// <summary>Each component's share of the variance.</summary>
    public double[] Shares { get; }

    /// <summary>For each component, the index of the feature with the largest absolute loading.</summary>
    public int[] LeadingFeatures { get; }

    public (double X, double Y) Project(double[] point)
    {
        var projected = (Vector<double>.Build.Dense(point) - _mean) * _axes;
        return (projected[0], projected[1]);
    }
}
