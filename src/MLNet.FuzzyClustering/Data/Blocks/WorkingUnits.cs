using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// The units in which training runs. An origin within the data is subtracted from the features, and the result is scaled by a power of two.
/// Row weights are scaled by another power of two. The shift is done in <see cref="double"/>, so that <see cref="float"/> keeps the digits
/// that tell rows apart. The scaling is exact, and keeps squares in range whatever the user's units are.
/// </summary>
/// <param name="origin">The point, in the user's units, that becomes 0.</param>
/// <param name="lengthExponent">A working unit of length is 2 to this power, in the user's units.</param>
/// <param name="weightExponent">A working unit of weight is 2 to this power, in the user's units.</param>
/// <remarks>All the features share one scale, so the shapes of the clusters do not change.</remarks>
internal sealed class WorkingUnits(double[] origin, int lengthExponent, int weightExponent) : IPortable
{
    /// <summary>
    /// The largest coordinate is scaled to about 2 to this power. That leaves room above for weighted sums of squares, and
    /// below for data in which one outlier is 1e20 times as far out as the rest.
    /// </summary>
    public const int LargestExponent = 16;

    /// <summary>
    /// The smallest length, in working units, that a model parameter may have. Its square and the inverse of its square both fit in a float
    /// with a margin.
    /// </summary>
    public const double ShortestLength = 1.0 / (1L << 56);

    public object?[] Arguments => [origin, lengthExponent, weightExponent];

    public IReadOnlyList<double> Origin => origin;

    public int LengthExponent => lengthExponent;

    public int WeightExponent => weightExponent;

    /// <summary>Converts points (points x features) from the user's units to working units.</summary>
    public Matrix ToWorking(Matrix points) => Map(points, before: -1, Math.ScaleB(1, -lengthExponent), after: 0);

    /// <summary>Converts points (points x features) from working units to the user's units.</summary>
    public Matrix ToUserUnits(Matrix points) => Map(points, before: 0, Math.ScaleB(1, lengthExponent), after: 1);

    /// <summary>Converts a weighted sum of squared distances from working units to the user's units.</summary>
    public double ScatterToUserUnits(double scatter) => Math.ScaleB(scatter, (2 * lengthExponent) + weightExponent);

    /// <summary>Converts a weighted sum of distances that are not squared from working units to the user's units.</summary>
    public double DeviationToUserUnits(double deviation) => Math.ScaleB(deviation, lengthExponent + weightExponent);

    /// <summary>Converts a row weight, or a weighted sum of dimensionless numbers, from working units to the user's units.</summary>
    public double WeightToUserUnits(double weight) => Math.ScaleB(weight, weightExponent);

    /// <summary>
    /// Converts a length from the user's units to working units, and clamps it to the range in which its square fits a float.
    /// </summary>
    public double LengthToWorking(double length) => Math.Clamp(Math.ScaleB(length, -lengthExponent), ShortestLength, 1 / ShortestLength);

    /// <summary>Returns (point + before * origin) * scale + after * origin for each point.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private Matrix Map(Matrix points, double before, double scale, double after)
    {
        var mapped = new Matrix(points.Rows, points.Columns);
        for (int c = 0; c < points.Rows; c++)
        {
            Span<double> from = points[c], to = mapped[c];
            for (int j = 0; j < to.Length; j++)
                to[j] = ((from[j] + (before * origin[j])) * scale) + (after * origin[j]);
        }

        return mapped;
    }
}
