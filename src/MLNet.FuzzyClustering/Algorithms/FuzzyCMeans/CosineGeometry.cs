using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The cosine distance, for rows of length 1. A center is their mean, scaled to length 1 too. Then 1 − cos is half the squared
/// Euclidean distance, which keeps its digits for close directions where a dot product would not.
/// </summary>
internal sealed class CosineGeometry(WorkingUnits working) : Geometry
{
    // A shorter mean is the rounding error of rows that cancel.
    private const double ShortestMean = 1e-6;

    public static double ToChord(double cosineDistance) => Math.Sqrt(2 * cosineDistance);

    public static double FromChord(double chord) => chord * chord / 2;

    public override Matrix Place(Matrix points)
    {
        var anyDirection = new Matrix(points.Rows, points.Columns);
        Array.Fill(anyDirection.Values, 1 / Math.Sqrt(points.Columns));
        return OnSphere(points, working.ToWorking(anyDirection));
    }

    public override Matrix Move(CenterAlgorithm algorithm, Matrix centers, Matrix means, RowSet rows, double radius) =>
        OnSphere(means, centers);

    public override double ToOriginal(double sum, WorkingUnits units) => units.ScatterToOriginal(sum) / 2;

    /// <summary>Where a point has no direction, every center serves its rows equally well, and it takes that of the fallback.</summary>
    private Matrix OnSphere(Matrix points, Matrix fallback)
    {
        var directions = working.ToOriginal(points);
        int[] lost =
            [.. Enumerable.Range(0, points.Rows).Where(c => RowMath.Dot(directions[c], directions[c]) < ShortestMean * ShortestMean)];
        for (int c = 0; c < points.Rows; c++)
            UnitLength.TryScale(directions[c], directions[c]);

        var placed = working.ToWorking(directions);
        foreach (int c in lost)
            fallback[c].CopyTo(placed[c]);
        return placed;
    }
}
