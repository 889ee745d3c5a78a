using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Finds the points of a fixed set that are nearest to a row. The search is exact. It passes over the <see cref="PointCells"/> that are too
/// far to hold one, which saves most of the work if the points have few features or lie in separate groups.
/// </summary>
internal sealed class NearestPoints
{
    // A cell's bound is summed in another order than its distances, so it may exceed one of them by rounding.
    private const double RoundingFactor = 1 + 1e-9;

    private readonly bool _isManhattan;
    private readonly PointCells _cells;

    // The distances to the points, in the order of the cells.
    private readonly PointDistances _distances;

    /// <param name="points">The points (points x features).</param>
    /// <param name="isManhattan">Whether the distance is the Manhattan one. Otherwise it is the Euclidean one, and not squared.</param>
    public NearestPoints(Matrix points, bool isManhattan)
    {
        (_isManhattan, _cells) = (isManhattan, new(points, PointDistances.GetUnit(points)));
        _distances = new(points.SelectRows(_cells.Order));
    }

    /// <inheritdoc cref="PointDistances.Unit"/>
    public double Unit => _distances.Unit;

    /// <summary>
    /// Fills both spans with the nearest points, nearest first and in a tie the earlier first. The distances are in <see cref="Unit"/>.
    /// Where no further point has a finite distance, the distance is infinite and the index has no meaning.
    /// </summary>
    /// <param name="row">The row.</param>
    /// <param name="indices">Receives the points' indices.</param>
    /// <param name="distances">Receives their distances. It has the same length, which is at least 1.</param>
    /// <param name="isAllowed">Tells the points that may be returned, or is null if all may.</param>
    public void Find(FeatureRow row, Span<int> indices, Span<double> distances, Predicate<int>? isAllowed = null)
    {
        indices.Clear();
        distances.Fill(double.PositiveInfinity);
        if (_isManhattan)
            Search<Absolute>(row, indices, distances, isAllowed);
        else
            Search<Squared>(row, indices, distances, isAllowed);

        // The expansion that is used for sparse rows can leave a square just below 0.
        for (int k = 0; k < distances.Length && !_isManhattan; k++)
            distances[k] = Math.Sqrt(Math.Max(distances[k], 0));
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void Search<TTerm>(FeatureRow row, Span<int> indices, Span<double> least, Predicate<int>? isAllowed) where TTerm : IDistanceTerm
    {
        int count = _cells.Order.Length;
        double[] rented = ArrayPool<double>.Shared.Rent(row.IsDense ? _cells.PaddedCount : count);
        if (row.IsDense)
        {
            // The nearest cell comes first and its neighbors in the order next, so that the limit falls early.
            _cells.ComputeBounds<TTerm>(row.Values, rented);
            int home = TensorPrimitives.IndexOfMin<double>(rented.AsSpan(0, _cells.Count));
            Span<double> ofCell = stackalloc double[PointCells.Size];
            for (uint step = 0, end = BitOperations.RoundUpToPowerOf2((uint)_cells.Count); step < end; step++)
            {
                int cell = home ^ (int)step, first = cell * PointCells.Size;
                if (cell >= _cells.Count || rented[cell] > RoundingFactor * least[^1])
                    continue;
                var values = ofCell[..Math.Min(PointCells.Size, count - first)];
                _distances.ComputeDense<TTerm>(row.Values, first, values);
                KeepLeast(values, first, indices, least, isAllowed);
            }
        }
        else
        {
            _distances.Compute<TTerm>(row, rented.AsSpan(0, count));
            KeepLeast(rented.AsSpan(0, count), first: 0, indices, least, isAllowed);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>Inserts those of some points that are among the nearest so far. They begin at a place in the order of the cells.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void KeepLeast(ReadOnlySpan<double> values, int first, Span<int> indices, Span<double> least, Predicate<int>? isAllowed)
    {
        int lanes = Vector<double>.Count;
        for (int start = 0; start < values.Length; start += lanes)
        {
            // Soon few values are within the limit, so whole vectors of them are passed over.
            if (start + lanes <= values.Length && !Vector.LessThanOrEqualAny(Vector.Create(values[start..]), Vector.Create(least[^1])))
                continue;
            for (int i = start; i < Math.Min(start + lanes, values.Length); i++)
            {
                var (value, point, place) = (values[i], _cells.Order[first + i], least.Length - 1);
                if (!Precedes(value, point, least[place], indices[place]) || isAllowed?.Invoke(point) == false)
                    continue;
                for (; place > 0 && Precedes(value, point, least[place - 1], indices[place - 1]); place--)
                    (least[place], indices[place]) = (least[place - 1], indices[place - 1]);
                (least[place], indices[place]) = (value, point);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Precedes(double distance, int point, double otherDistance, int otherPoint) =>
        distance < otherDistance || (distance == otherDistance && point < otherPoint);
}
