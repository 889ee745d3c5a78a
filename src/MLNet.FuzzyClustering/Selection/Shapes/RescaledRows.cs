using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Standardizes and whitens rows, for the test of whether the data has any clusters. A model with covariances may find clusters that show
/// only after such a rescaling.
/// </summary>
internal static class RescaledRows
{
    // This fraction of each variance is added to it, so that rounding errors along a constant or collinear feature are not magnified.
    private const double Ridge = 1e-9;

    /// <summary>Returns the standardized rows and then, unless there are too many features, the whitened rows.</summary>
    public static IEnumerable<Matrix> Of(Matrix rows)
    {
        var residuals = CenteredRows.OfAll(rows).Residuals;
        double[][] columns =
            [.. Enumerable.Range(0, rows.Columns).Select(j => Enumerable.Range(0, rows.Rows).Select(i => residuals[i][j]).ToArray())];
        bool[] fullCovarianceChoices = rows.Columns <= EllipticalClusteringOptions.MostFullFeatures ? [false, true] : [false];
        foreach (bool isFull in fullCovarianceChoices)
        {
            var scatter = LowerTriangle.Of(rows.Columns, isFull, (i, j) => RowMath.Dot(columns[i], columns[j]));
            var whitener = Covariance.WithRidge(scatter, [.. scatter.GetDiagonal().Select(sum => sum > 0 ? Ridge * sum : 1)]).Whitener;
            yield return MatrixRows.ToWorkingUnits(
                Matrix.FromRows([.. Enumerable.Range(0, rows.Rows).Select(i => whitener.Multiply(residuals[i].ToArray()))]), out _);
        }
    }
}
