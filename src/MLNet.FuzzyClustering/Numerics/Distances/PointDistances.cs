using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Computes the distances from a single row to a fixed set of points, in <see cref="double"/>, as a model does when it scores. The lanes of
/// a vector are points.
/// </summary>
/// <remarks>
/// A new row can lie anywhere, so unlike training this cannot shift the rows to an origin near which floats are precise enough. Coordinates
/// are scaled by a power of two that brings the points near 1, which is exact and keeps the squares in range.
/// </remarks>
internal sealed class PointDistances
{
    private readonly Matrix _points;
    private readonly int _dimensions, _groupCount;
    private readonly double _scale;

    /// <param name="points">The points, as points x features. They must not change while this object is in use.</param>
    public PointDistances(Matrix points)
    {
        Unit = GetUnit(points);
        (_points, _dimensions, _scale) = (points, points.Columns, 1 / Unit);
        _groupCount = (points.Rows + Vector<double>.Count - 1) / Vector<double>.Count;
    }

    /// <summary>
    /// The unit of length of the results, a power of two near the points' largest coordinate. It is chosen here, and is not the working
    /// unit of training. Multiply a Manhattan distance by it once, or a squared distance twice, to get back to the units of the points.
    /// </summary>
    public double Unit { get; }

    /// <summary>The scaled points for dense rows: point groups x features, with a point in each lane.</summary>
    /// <remarks>Each layout is built on first use. No lock is needed, because threads that race build equal copies.</remarks>
    private Vector<double>[] Groups => field ??= PackGroups();

    /// <summary>The scaled points for sparse rows.</summary>
    private TransposedPoints<double> Transposed => field ??= new(_points, _scale);

    /// <summary>Returns the <see cref="Unit"/> of some points. The limits on its exponent keep it and its inverse finite.</summary>
    public static double GetUnit(Matrix points) =>
        Math.ScaleB(1, points.Values.Max(Math.Abs) is > 0 and var largest ? Math.Clamp(Math.ILogB(largest), -1000, 1000) : 0);

    /// <summary>distances[c] = Σⱼ term((row[j] − points[c, j]) / Unit). A row that is not finite has no finite distance.</summary>
    public void Compute<TTerm>(FeatureRow row, Span<double> distances) where TTerm : IDistanceTerm
    {
        if (row.IsDense)
        {
            ComputeDense<TTerm>(row.Values, firstPoint: 0, distances);
        }
        else if (typeof(TTerm) == typeof(Squared))
        {
            ComputeSparse(row, distances);
        }
        else
        {
            double[] dense = ArrayPool<double>.Shared.Rent(row.Length);
            ComputeDense<TTerm>(row.ToDense(dense), firstPoint: 0, distances);
            ArrayPool<double>.Shared.Return(dense);
        }
    }

    /// <summary>
    /// Computes the distances as <see cref="Compute"/> does, but sums only over the features in which the row is not NaN.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ComputeObserved<TTerm>(FeatureRow row, Span<double> distances) where TTerm : IDistanceTerm
    {
        var groups = Groups;
        for (int g = 0; g < _groupCount; g++)
        {
            Vector<double> sums = default;
            for (int j = 0, k = 0; j < _dimensions; j++)
            {
                double value = k < row.Values.Length && row.IndexAt(k) == j ? row.Values[k++] : 0;
                if (!double.IsNaN(value))
                    sums = TTerm.Add(Vector.Create(value * _scale) - groups[(g * _dimensions) + j], sums);
            }

            Store(sums, distances, g * Vector<double>.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> sums, Span<double> distances, int first)
    {
        if (first + Vector<double>.Count <= distances.Length)
        {
            sums.CopyTo(distances[first..]);
            return;
        }

        for (int c = first; c < distances.Length; c++)
            distances[c] = sums[c - first];
    }

    /// <summary>
    /// Computes the distances from a dense row to as many points as the span has room for, from one whose index is a multiple of the lanes
    /// of a vector. It takes two groups of points and two features at a time, so that no addition has to wait for the one before it.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ComputeDense<TTerm>(ReadOnlySpan<double> row, int firstPoint, Span<double> distances) where TTerm : IDistanceTerm
    {
        var (groups, scale) = (Groups, Vector.Create(_scale));
        ref double x = ref MemoryMarshal.GetReference(row[.._dimensions]);
        int lanes = Vector<double>.Count;
        for (int g = firstPoint / lanes, at = 0; g < _groupCount && at < distances.Length; g += 2, at += 2 * lanes)
        {
            ref var first = ref groups[g * _dimensions];
            ref var second = ref groups[Math.Min(g + 1, _groupCount - 1) * _dimensions];
            Vector<double> firstEven = default, secondEven = default, firstOdd = default, secondOdd = default;
            nint j = 0;
            for (nint end = _dimensions - 1; j < end; j += 2)
            {
                Vector<double> even = Vector.Create(Unsafe.Add(ref x, j)) * scale, odd = Vector.Create(Unsafe.Add(ref x, j + 1)) * scale;
                firstEven = TTerm.Add(even - Unsafe.Add(ref first, j), firstEven);
                secondEven = TTerm.Add(even - Unsafe.Add(ref second, j), secondEven);
                firstOdd = TTerm.Add(odd - Unsafe.Add(ref first, j + 1), firstOdd);
                secondOdd = TTerm.Add(odd - Unsafe.Add(ref second, j + 1), secondOdd);
            }

            if (j < _dimensions)
            {
                var last = Vector.Create(Unsafe.Add(ref x, j)) * scale;
                firstEven = TTerm.Add(last - Unsafe.Add(ref first, j), firstEven);
                secondEven = TTerm.Add(last - Unsafe.Add(ref second, j), secondEven);
            }

            Store(firstEven + firstOdd, distances, at);
            Store(secondEven + secondOdd, distances, at + lanes);
        }
    }

    /// <summary>
    /// Computes the squared Euclidean distances from a sparse row, in the square of <see cref="Unit"/>. It visits only the row's stored
    /// values, and throws if an index is out of range.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void ComputeSparse(FeatureRow row, Span<double> distances)
    {
        var points = Transposed;
        if (!points.AreInRange(row.Indices))
            throw new ArgumentException("A sparse row has an index beyond the number of features.", nameof(row));

        double[] scaled = ArrayPool<double>.Shared.Rent(row.Values.Length);
        double squaredLength = 0;
        for (int k = 0; k < row.Values.Length; k++)
        {
            double value = scaled[k] = row.Values[k] * _scale;
            squaredLength += value * value;
        }

        Span<double> group = stackalloc double[TransposedPoints<double>.GroupSize];
        for (int first = 0, count = Math.Min(distances.Length, _points.Rows); first < count; first += group.Length)
        {
            points.ComputeDistances(row.Indices, scaled, squaredLength, first, group);
            group[..Math.Min(group.Length, count - first)].CopyTo(distances[first..]);
        }

        ArrayPool<double>.Shared.Return(scaled);
    }

    /// <summary>Builds <see cref="Groups"/> from the points divided by <see cref="Unit"/>.</summary>
    private Vector<double>[] PackGroups()
    {
        int lanes = Vector<double>.Count;
        var groups = new Vector<double>[_groupCount * _dimensions];
        Span<double> coordinates = stackalloc double[lanes];
        for (int g = 0; g < _groupCount; g++)
        {
            // The unused lanes of the last group repeat the last point.
            for (int j = 0; j < _dimensions; j++)
            {
                for (int lane = 0; lane < lanes; lane++)
                    coordinates[lane] = _points.Values[(Math.Min((g * lanes) + lane, _points.Rows - 1) * _dimensions) + j] * _scale;
                groups[(g * _dimensions) + j] = new(coordinates);
            }
        }

        return groups;
    }
}
