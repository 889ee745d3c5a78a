using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>The first two principal components of some points.</summary>
/// <remarks>
/// They come from subspace iteration, whose cost follows the number of features where a covariance's would follow its square.
/// </remarks>
internal sealed class Projection
{
    // Spare directions make the first two converge sooner.
    private const int Directions = 8, Iterations = 12;

    private readonly Vector<double> _mean;
    private readonly Matrix<double> _axes;

    /// <param name="points">With at least two coordinates each.</param>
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

        // The sign of a component is arbitrary, so its heaviest feature is made to rise along it.
        Heaviest = [.. _axes.EnumerateColumns().Select(axis => axis.AbsoluteMaximumIndex())];
        _axes *= Matrix<double>.Build.DenseDiagonal(2, 2, k => _axes[Heaviest[k], k] < 0 ? -1 : 1);
    }

    /// <summary>Each component's share of the variance.</summary>
    public double[] Shares { get; }

    /// <summary>The coordinate that weighs most in each component.</summary>
    public int[] Heaviest { get; }

    public (double X, double Y) Project(double[] point)
    {
        var projected = (Vector<double>.Build.Dense(point) - _mean) * _axes;
        return (projected[0], projected[1]);
    }
}
