using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Points stored feature by feature (features x <see cref="Stride"/>), for dot products and squared Euclidean distances with sparse rows.
/// For each value of a row, the matching coordinates of all the points then lie in a few cache lines.
/// </summary>
/// <remarks>The arithmetic is in <see cref="double"/>, and the lanes of a vector are points.</remarks>
/// <typeparam name="T">
/// The type of the rows and of the stored points: <see cref="float"/> in training, and <see cref="double"/> in scoring.
/// </typeparam>
internal sealed class TransposedPoints<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The number of points that one call handles.</summary>
    public const int GroupSize = 8;

    /// <summary>The number of features that are transposed at a time, which stay in cache while every point is visited.</summary>
    public const int Tile = 64;

    // A squared distance below this share of the point's squared length may have lost so many digits to cancellation that it is less
    // precise than a float. It is then recomputed from differences.
    private const double CancellationLimit = 1e-7;

    private readonly T[] _values;
    private readonly int _count, _dimensions;

    // Each point's squared length, after its coordinates were rounded to T.
    private readonly CompensatedSum[] _squaredLengths;

    /// <param name="points">The points, as points x features.</param>
    /// <param name="scale">A power of two that every coordinate is multiplied by.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public TransposedPoints(Matrix points, double scale = 1)
    {
        int stride = Stride = (points.Rows + GroupSize - 1) / GroupSize * GroupSize;
        (_count, _dimensions) = (points.Rows, points.Columns);
        (_values, _squaredLengths) = (new T[checked(stride * points.Columns)], new CompensatedSum[stride]);
        for (int first = 0; first < points.Columns; first += Tile)
        {
            for (int c = 0; c < points.Rows; c++)
            {
                var (at, squared) = ((first * stride) + c, _squaredLengths[c]);
                foreach (double value in points[c].Slice(first, Math.Min(Tile, points.Columns - first)))
                {
                    double rounded = double.CreateTruncating(_values[at] = T.CreateTruncating(value * scale));
                    (at, squared) = (at + stride, squared.Add(rounded * rounded));
                }

                _squaredLengths[c] = squared;
            }
        }
    }

    /// <summary>The number of points, rounded up to whole groups.</summary>
    public int Stride { get; }

    /// <summary>Computes the dot products of a row with one group of points.</summary>
    /// <param name="indices">
    /// The indices of the row's stored features. They must be below the number of features, which is not checked.
    /// </param>
    /// <param name="values">The row's values in those features.</param>
    /// <param name="firstPoint">The first point of the group: a multiple of <see cref="GroupSize"/>.</param>
    /// <param name="results">Receives <see cref="GroupSize"/> values, with 0 past the last point.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ComputeProducts(ReadOnlySpan<int> indices, ReadOnlySpan<T> values, int firstPoint, Span<double> results)
    {
        int stride = Stride, lanes = Vector256<double>.Count;
        ref T group = ref _values[firstPoint];
        ref T row = ref MemoryMarshal.GetReference(values[..indices.Length]);
        Vector256<double> lower = default, upper = default;
        for (int k = 0; k < indices.Length; k++)
        {
            ref T coordinates = ref Unsafe.Add(ref group, (nuint)(indices[k] * stride));
            var x = Broadcast(ref Unsafe.Add(ref row, k));
            lower = Vector256.MultiplyAddEstimate(x, Load(ref coordinates), lower);
            upper = Vector256.MultiplyAddEstimate(x, Load(ref Unsafe.Add(ref coordinates, lanes)), upper);
        }

        lower.CopyTo(results);
        upper.CopyTo(results[lanes..]);
    }

    /// <summary>
    /// Computes the squared distances from a row to one group of points, as ‖x‖² + ‖p‖² − 2 x·p. Where that loses too many digits to
    /// cancellation, it recomputes the distance from differences. A row that is not finite has no finite distance.
    /// </summary>
    /// <param name="indices">
    /// The indices of the row's stored features. They must be below the number of features, which is not checked.
    /// </param>
    /// <param name="values">The row's values in those features.</param>
    /// <param name="squaredLength">The sum of the squares of those values.</param>
    /// <param name="firstPoint">The first point of the group.</param>
    /// <param name="results">Receives <see cref="GroupSize"/> values. Those past the last point have no meaning.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ComputeDistances(
        ReadOnlySpan<int> indices, ReadOnlySpan<T> values, double squaredLength, int firstPoint, Span<double> results)
    {
        ComputeProducts(indices, values, firstPoint, results);
        for (int lane = 0; lane < GroupSize && firstPoint + lane < _count; lane++)
        {
            double pointSquaredLength = _squaredLengths[firstPoint + lane].Value,
                distance = squaredLength + pointSquaredLength - (2 * results[lane]);
            results[lane] = distance >= CancellationLimit * pointSquaredLength
                ? distance
                : ComputeFromDifferences(indices, values, firstPoint + lane);
        }
    }

    /// <summary>Returns whether every index is a valid feature index, as the kernels require but do not check.</summary>
    public bool AreInRange(ReadOnlySpan<int> indices) => !indices.ContainsAnyExceptInRange(0, _dimensions - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref T first) => typeof(T) == typeof(float)
        ? Vector256.WidenLower(Vector128.LoadUnsafe(in Unsafe.As<T, float>(ref first)).ToVector256Unsafe())
        : Vector256.LoadUnsafe(in Unsafe.As<T, double>(ref first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Broadcast(ref T value) => typeof(T) == typeof(float)
        ? Vector256.WidenLower(Vector128.Create(Unsafe.As<T, float>(ref value)).ToVector256Unsafe())
        : Vector256.Create(Unsafe.As<T, double>(ref value));

    /// <summary>
    /// Computes a squared distance as the squared differences in the row's stored features, plus the point's squared length in all the
    /// other features.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private double ComputeFromDifferences(ReadOnlySpan<int> indices, ReadOnlySpan<T> values, int point)
    {
        (double differences, var rest) = (0, _squaredLengths[point]);
        for (int k = 0; k < indices.Length; k++)
        {
            double coordinate = double.CreateTruncating(_values[(indices[k] * Stride) + point]);
            double difference = double.CreateTruncating(values[k]) - coordinate;
            (differences, rest) = (differences + (difference * difference), rest.Add(-coordinate * coordinate));
        }

        return differences + Math.Max(rest.Value, 0);
    }
}
