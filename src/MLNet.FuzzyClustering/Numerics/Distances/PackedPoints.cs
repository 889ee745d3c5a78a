using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>Points as floats, in the order in which a distance kernel reads them.</summary>
/// <remarks>Each order is made on first use. Threads that race make equal ones.</remarks>
/// <param name="points">One point in each row. They may not change while this is in use.</param>
internal sealed class PackedPoints(Matrix points) : IPortable
{
    public const int GroupSize = 4;

    private float[]? _values;
    private TransposedPoints<float>? _transposed;

    public object?[] Arguments => [points];

    public Matrix Points => points;

    public int Count => points.Rows;

    public int Dimensions => points.Columns;

    /// <summary>The count in whole groups: the number of columns that their distances need.</summary>
    public int PaddedCount => Pad(Count);

    /// <summary>For <see cref="PanelDistances"/>: in groups of <see cref="GroupSize"/>, and within one coordinate by coordinate.</summary>
    public float[] Values => _values ??= Pack();

    /// <summary>For <see cref="SparseKernels"/>.</summary>
    public TransposedPoints<float> Transposed => _transposed ??= new(points);

    public static int Pad(int count) => (count + GroupSize - 1) / GroupSize * GroupSize;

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
