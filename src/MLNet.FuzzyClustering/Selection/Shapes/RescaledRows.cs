using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>The other ways of measuring rows in which a model with covariances may see clusters.</summary>
internal static class RescaledRows
{
    // Keeps the rounding along a constant or collinear feature from being blown up, as a share of a variance.
    private const double Ridge = 1e-9;

    /// <summary>The rows standardized and then, if they are not too wide, whitened.</summary>
    public static IEnumerable<Matrix> Of(Matrix rows)
    {
        var residuals = Cluster.OfAll(rows).Residuals;
        double[][] columns =
            [.. Enumerable.Range(0, rows.Columns).Select(j => Enumerable.Range(0, rows.Rows).Select(i => residuals[i][j]).ToArray())];
        bool[] shapes = rows.Columns <= EllipticalClusteringOptions.MostFullFeatures ? [false, true] : [false];
        foreach (bool isFull in shapes)
        {
            var scatter = Triangle.Of(rows.Columns, isFull, (i, j) => RowMath.Dot(columns[i], columns[j]));
            var whitener = Covariance.WithRidge(scatter, [.. scatter.GetDiagonal().Select(sum => sum > 0 ? Ridge * sum : 1)]).Whitener;
            yield return MatrixRows.Normalize(
                Matrix.FromRows([.. Enumerable.Range(0, rows.Rows).Select(i => whitener.Multiply(residuals[i].ToArray()))]), out _);
        }
    }
}
