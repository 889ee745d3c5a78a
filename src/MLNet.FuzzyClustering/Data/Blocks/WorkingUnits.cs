using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// The units in which training runs: features less an origin within the data, times a power of two; weights times another.
/// The shift is done in <see cref="double"/>, so that <see cref="float"/> keeps the digits that tell rows apart. The scaling
/// is exact, and keeps squares in range whatever the user's units.
/// </summary>
/// <param name="origin">The point that becomes 0.</param>
/// <param name="lengthExponent">A working unit of length is 2 to this power, in the user's units.</param>
/// <param name="weightExponent">Likewise for weights.</param>
internal sealed class WorkingUnits(double[] origin, int lengthExponent, int weightExponent) : IPortable
{
    /// <summary>
    /// The largest coordinate is scaled to about 2 to this power. That leaves room above for weighted sums of squares, and
    /// below for data in which one outlier is 1e20 times as far out as the rest.
    /// </summary>
    public const int LargestExponent = 16;

    /// <summary>The least length that a parameter may have. Its square, and the inverse of that, leave room in a float.</summary>
    public const double ShortestLength = 1.0 / (1L << 56);

    public object?[] Arguments => [origin, lengthExponent, weightExponent];

    public IReadOnlyList<double> Origin => origin;

    public int LengthExponent => lengthExponent;

    public int WeightExponent => weightExponent;

    public Matrix ToWorking(Matrix points) => Map(points, before: -1, Math.ScaleB(1, -lengthExponent), after: 0);

    public Matrix ToOriginal(Matrix points) => Map(points, before: 0, Math.ScaleB(1, lengthExponent), after: 1);

    /// <summary>Converts a weighted sum of squared distances.</summary>
    public double ScatterToOriginal(double scatter) => Math.ScaleB(scatter, (2 * lengthExponent) + weightExponent);

    /// <summary>Converts a weighted sum of distances that are not squared.</summary>
    public double DeviationToOriginal(double deviation) => Math.ScaleB(deviation, lengthExponent + weightExponent);

    /// <summary>Converts a weighted sum of pure numbers.</summary>
    public double WeightToOriginal(double weight) => Math.ScaleB(weight, weightExponent);

    /// <summary>A length of the user's, kept within the range in which its square fits a float.</summary>
    public double LengthToWorking(double length) => Math.Clamp(Math.ScaleB(length, -lengthExponent), ShortestLength, 1 / ShortestLength);

    /// <summary>(point + before * origin) * scale + after * origin.</summary>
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
