using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Points, usually the centers, converted to float and arranged in the order in which the distance kernels of a pass read them.
/// </summary>
/// <remarks>Each layout is built on first use. No lock is needed, because threads that race build equal copies.</remarks>
/// <param name="points">The points, as points x features. They must not change while this object is in use.</param>
internal sealed class PackedPoints(Matrix points) : IPortable
{
    /// <summary>The number of points that the dense kernel processes together.</summary>
    public const int GroupSize = 4;

    private float[]? _values, _squaredLengths;
    private TransposedPoints<float>? _transposed;

    public object?[] Arguments => [points];

    public Matrix Points => points;

    public int Count => points.Rows;

    public int Dimensions => points.Columns;

    /// <summary>
    /// The number of points rounded up to whole groups, which is the number of columns that a panel of their distances needs.
    /// </summary>
    public int PaddedCount => Pad(Count);

    /// <summary>
    /// The layout for <see cref="PanelDistances"/>: groups x features x <see cref="GroupSize"/>. The padding points are zeros.
    /// </summary>
    public float[] Values => _values ??= Pack();

    /// <summary>The squared length of each point, and 0 for the padding.</summary>
    public float[] SquaredLengths => _squaredLengths ??=
        [.. Enumerable.Range(0, PaddedCount).Select(c => c < Count ? (float)RowMath.Dot(points[c], points[c]) : 0)];

    /// <summary>The layout for <see cref="SparseKernels"/>.</summary>
    public TransposedPoints<float> Transposed => _transposed ??= new(points);

    public static int Pad(int count) => (count + GroupSize - 1) / GroupSize * GroupSize;

    /// <summary>Builds <see cref="Values"/>, in which the points of a group are interleaved feature by feature.</summary>
    private float[] Pack()
    {
        float[] values = new float[checked(PaddedCount * Dimensions)];
        for (int i = 0; i < Count; i++)
        {
            int first = ((i - (i % GroupSize)) * Dimensions) + (i % GroupSize);
            ReadOnlySpan<double> point = points[i];
            for (int j = 0; j < point.Length; j++)
                values[first + (j * GroupSize)] = (float)point[j];
        }

        return values;
    }
}
