using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Pipeline.Onnx;

/// <summary>
/// The distances of <see cref="PointDistances"/> and <see cref="PointMahalanobisDistances"/> as formulas, for export to ONNX. The input is
/// rows x features, and the result is rows x points. A distance that cannot be computed is infinite.
/// </summary>
/// <remarks>
/// The formulas subtract coordinates rather than use a matrix product. The product form suffers from cancellation for a row that lies on a
/// point, and a large fuzzifier makes that error visible. The points are processed in groups, so that a batch never holds rows x points x
/// features values.
/// </remarks>
internal static class DistanceFormulas
{
    // The maximum number of coordinates (points x features) in a group, unless a single point has more.
    private const int ValuesInGroup = 1024;

    /// <summary>Returns the squared Euclidean or Manhattan distances to points, in the given unit of length.</summary>
    /// <param name="rows">The rows (rows x features), in the same units as the points.</param>
    /// <param name="points">The points (points x features).</param>
    /// <param name="unit">The length that counts as 1.</param>
    /// <param name="skipsNaN">
    /// Whether to leave out the features that are NaN, and scale the sum over the others up to all the features.
    /// </param>
    public static Formula ToPoints<TTerm>(Formula rows, Matrix points, double unit, bool skipsNaN) where TTerm : IDistanceTerm
    {
        var scaled = rows * (1 / unit);
        // Only NaN fails both comparisons.
        var isObserved = scaled < double.PositiveInfinity | scaled > 0;
        var sums = SumInGroups(points, group =>
        {
            var offsets = scaled - Stack(group, c => points[c].ToArray().Select(value => value / unit), 1, points.Columns);
            return Term<TTerm>(skipsNaN ? Formula.If(isObserved, offsets, 0) : offsets);
        });
        return (skipsNaN ? sums * (points.Columns / isObserved.As<double>().RowSum()) : sums).AtMost(double.PositiveInfinity);
    }

    /// <summary>Returns the squared Mahalanobis distances to the centers.</summary>
    /// <param name="rows">The rows (rows x features), in the same units as the centers.</param>
    /// <param name="centers">The centers (clusters x features).</param>
    /// <param name="covariances">The covariance of each center. They are either all full or all diagonal.</param>
    /// <param name="lengthExponent">The covariances' unit of length is 2 to this power, in the units of the centers.</param>
    public static Formula ToEllipsoids(Formula rows, Matrix centers, Covariance[] covariances, int lengthExponent)
    {
        int size = centers.Columns;
        double Scale(double entry) => Math.ScaleB(entry, -lengthExponent);
        IEnumerable<double> Transposed(LowerTriangle lower) => Enumerable.Range(0, size * size)
            .Select(at => at / size <= at % size ? Scale(lower[at % size, at / size]) : 0);

        return SumInGroups(centers, group =>
        {
            var offsets = rows - Stack(group, c => centers[c].ToArray(), 1, size);
            return Term<Squared>(covariances[0].Matrix.IsFull
                ? offsets.MatrixProduct(Stack(group, c => Transposed(covariances[c].Whitener), size, size))
                : offsets * Stack(group, c => covariances[c].Whitener.Values.Select(Scale), 1, size));
        }).AtMost(double.PositiveInfinity);
    }

    /// <summary>Scales each row to unit Euclidean length. A row that is all zeros or is not finite becomes NaN.</summary>
    public static Formula ToUnitLength(Formula rows)
    {
        var prescaled = rows / rows.Abs().RowMax();
        return prescaled / Term<Squared>(prescaled).RowSum().Sqrt();
    }

    /// <summary>Returns each coordinate difference's contribution to the distance: its square or its absolute value.</summary>
    private static Formula Term<TTerm>(Formula differences) where TTerm : IDistanceTerm =>
        typeof(TTerm) == typeof(Squared) ? differences * differences
        : typeof(TTerm) == typeof(Absolute) ? differences.Abs()
        : throw new NotSupportedException($"There is no formula for the distance term {typeof(TTerm).Name}.");

    /// <summary>
    /// Sums the distance terms over the features, and returns rows x points. Given the indices of a group of points,
    /// <paramref name="terms"/> returns their terms (points x rows x features).
    /// </summary>
    private static Formula SumInGroups(Matrix points, Func<int[], Formula> terms) => Formula.Concat(
        axis: 0,
        Enumerable.Range(0, points.Rows).Chunk(Math.Max(ValuesInGroup / points.Columns, 1))
            .Select(group => terms(group).SumOverLastAxis()))
        .Transpose();

    /// <summary>Stacks one matrix for each point of a group into a constant tensor (points x rows x columns).</summary>
    private static Formula.Constant Stack(int[] group, Func<int, IEnumerable<double>> matrix, int rows, int columns) =>
        new([.. group.SelectMany(matrix)], [group.Length, rows, columns]);
}
