using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The geometry of <see cref="DistanceMetric.Cosine"/>, for rows that have been scaled to length 1. A center is their weighted mean, also
/// scaled to length 1. Then 1 − cos is half the squared Euclidean distance, which stays precise for nearly equal directions, where a dot
/// product would not.
/// </summary>
internal sealed class CosineGeometry(WorkingUnits workingUnits) : Geometry
{
    // A mean that is shorter than this has no direction: it is only the rounding error of rows that cancel each other.
    private const double ShortestMean = 1e-6;

    /// <summary>Converts a cosine distance, 1 − cos, to the Euclidean distance between the two unit vectors.</summary>
    public static double ToChord(double cosineDistance) => Math.Sqrt(2 * cosineDistance);

    public static double FromChord(double chord) => chord * chord / 2;

    public override Matrix ToValidCenters(Matrix points)
    {
        var anyDirection = new Matrix(points.Rows, points.Columns);
        Array.Fill(anyDirection.Values, 1 / Math.Sqrt(points.Columns));
        return ProjectToSphere(points, workingUnits.ToWorking(anyDirection));
    }

    public override Matrix UpdateCenters(CenterAlgorithm algorithm, Matrix centers, Matrix means, RowSet rows, double radius) =>
        ProjectToSphere(means, centers);

    // Rows that point in different directions partly cancel, by as much as their mean is shorter than 1.
    public override void ReduceWeights(Matrix means, Matrix weights)
    {
        var points = workingUnits.ToUserUnits(means);
        for (int c = 0; c < points.Rows; c++)
            weights[c][0] *= Math.Sqrt(RowMath.Dot(points[c], points[c]));
    }

    public override double ToUserUnits(double sum, WorkingUnits units) => units.ScatterToUserUnits(sum) / 2;

    /// <summary>
    /// Scales points to length 1 in the user's units, and returns them in working units. A point without a direction is replaced by its row
    /// of the fallback, because every center then fits the cluster's rows equally well.
    /// </summary>
    private Matrix ProjectToSphere(Matrix points, Matrix fallback)
    {
        var directions = workingUnits.ToUserUnits(points);
        int[] directionless =
            [.. Enumerable.Range(0, points.Rows).Where(c => RowMath.Dot(directions[c], directions[c]) < ShortestMean * ShortestMean)];
        for (int c = 0; c < points.Rows; c++)
            UnitLength.TryScale(directions[c], directions[c]);

        var projected = workingUnits.ToWorking(directions);
        foreach (int c in directionless)
            fallback[c].CopyTo(projected[c]);
        return projected;
    }
}
