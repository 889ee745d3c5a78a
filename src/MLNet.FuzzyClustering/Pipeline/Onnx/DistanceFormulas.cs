using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Pipeline.Onnx;

/// <summary>
/// <see cref="PointDistances"/> and <see cref="PointEllipsoids"/> as formulas, from rows x features to rows x points. A distance that
/// cannot be taken is infinite.
/// </summary>
/// <remarks>
/// They take differences, since a product of matrices would cancel for a row on a point, and a large fuzzifier shows that. The points
/// come in groups, so that a batch never holds rows x points x features values.
/// </remarks>
internal static class DistanceFormulas
{
    private const int ValuesInGroup = 1024;

    /// <param name="rows">In the units of the points.</param>
    /// <param name="points">One in each row.</param>
    /// <param name="unit">The length that counts as 1.</param>
    /// <param name="skipsNaN">Whether to take the other features, and scale their sum up to all of them.</param>
    public static Formula ToPoints<TTerm>(Formula rows, Matrix points, double unit, bool skipsNaN) where TTerm : IDistanceTerm
    {
        var scaled = rows * (1 / unit);
        var isGiven = scaled < double.PositiveInfinity | scaled > 0;
        var sums = InGroups(points, group =>
        {
            var offsets = scaled - Stack(group, c => points[c].ToArray().Select(value => value / unit), 1, points.Columns);
            return Term<TTerm>(skipsNaN ? Formula.If(isGiven, offsets, 0) : offsets);
        });
        return (skipsNaN ? sums * (points.Columns / isGiven.As<double>().RowSum()) : sums).AtMost(double.PositiveInfinity);
    }

    /// <param name="rows">In the units of the centers.</param>
    /// <param name="centers">One in each row.</param>
    /// <param name="covariances">One for each center, all of one shape.</param>
    /// <param name="lengthExponent">Their unit of length is 2 to this power.</param>
    public static Formula ToEllipsoids(Formula rows, Matrix centers, Covariance[] covariances, int lengthExponent)
    {
        int size = centers.Columns;
        double Scale(double entry) => Math.ScaleB(entry, -lengthExponent);
        IEnumerable<double> Transposed(Triangle lower) => Enumerable.Range(0, size * size)
            .Select(at => at / size <= at % size ? Scale(lower[at % size, at / size]) : 0);

        return InGroups(centers, group =>
        {
            var offsets = rows - Stack(group, c => centers[c].ToArray(), 1, size);
            return Term<Squared>(covariances[0].Matrix.IsFull
                ? offsets.Times(Stack(group, c => Transposed(covariances[c].Whitener), size, size))
                : offsets * Stack(group, c => covariances[c].Whitener.Values.Select(Scale), 1, size));
        }).AtMost(double.PositiveInfinity);
    }

    /// <summary>A row that is all zeros or is not finite becomes NaN.</summary>
    public static Formula ToUnitLength(Formula rows)
    {
        var small = rows / rows.Abs().RowLargest();
        return small / Term<Squared>(small).RowSum().Sqrt();
    }

    /// <summary>What each coordinate's difference adds to the distance.</summary>
    private static Formula Term<TTerm>(Formula differences) where TTerm : IDistanceTerm =>
        typeof(TTerm) == typeof(Squared) ? differences * differences
        : typeof(TTerm) == typeof(Absolute) ? differences.Abs()
        : throw new NotSupportedException($"There is no formula for the distance term {typeof(TTerm).Name}.");

    /// <summary>Adds up the terms, which for a group are its points x rows x features.</summary>
    private static Formula InGroups(Matrix points, Func<int[], Formula> terms) => Formula.Concat(
        axis: 0,
        Enumerable.Range(0, points.Rows).Chunk(Math.Max(ValuesInGroup / points.Columns, 1)).Select(group => terms(group).SumOverLastAxis()))
        .Transpose();

    private static Formula.Constant Stack(int[] group, Func<int, IEnumerable<double>> matrix, int rows, int columns) =>
        new([.. group.SelectMany(matrix)], [group.Length, rows, columns]);
}
