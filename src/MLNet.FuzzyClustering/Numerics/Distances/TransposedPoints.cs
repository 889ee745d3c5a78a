using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>Points coordinate by coordinate, so that a value of a sparse row finds all that it meets in a few cache lines.</summary>
internal sealed class TransposedPoints
{
    /// <summary>A kernel takes this many points at once.</summary>
    public const int GroupSize = 8;

    /// <summary>The coordinates that are transposed at a time, which stay in cache while every point is visited.</summary>
    public const int Tile = 64;

    /// <param name="points">One point in each row.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public TransposedPoints(Matrix points)
    {
        int stride = Stride = (points.Rows + GroupSize - 1) / GroupSize * GroupSize;
        (Values, SquaredLengths) = (new float[checked(stride * points.Columns)], new CompensatedSum[stride]);
        for (int first = 0; first < points.Columns; first += Tile)
        {
            for (int c = 0; c < points.Rows; c++)
            {
                var (at, squared) = ((first * stride) + c, SquaredLengths[c]);
                foreach (double value in points[c].Slice(first, Math.Min(Tile, points.Columns - first)))
                {
                    double rounded = Values[at] = (float)value;
                    (at, squared) = (at + stride, squared.Add(rounded * rounded));
                }

                SquaredLengths[c] = squared;
            }
        }
    }

    /// <summary>The count in whole groups.</summary>
    public int Stride { get; }

    public float[] Values { get; }

    /// <summary>Of the points as they were rounded.</summary>
    public CompensatedSum[] SquaredLengths { get; }
}
