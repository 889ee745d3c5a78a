using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>Finds the points of a fixed set that are nearest to a row, by comparing the row with every one.</summary>
/// <param name="points">The points (points x features). They must not change while this object is in use.</param>
/// <param name="isManhattan">Whether the distance is the Manhattan one. Otherwise it is the Euclidean one, and not squared.</param>
internal sealed class NearestPoints(Matrix points, bool isManhattan)
{
    private readonly PointDistances _distances = new(points);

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
        double[] rented = ArrayPool<double>.Shared.Rent(points.Rows);
        var all = rented.AsSpan(0, points.Rows);
        if (isManhattan)
            _distances.Compute<Absolute>(row, all);
        else
            _distances.Compute<Squared>(row, all);
        SelectLeast(all, indices, distances, isAllowed);
        ArrayPool<double>.Shared.Return(rented);

        // The expansion that is used for sparse rows can leave a square just below 0.
        for (int k = 0; k < distances.Length && !isManhattan; k++)
            distances[k] = Math.Sqrt(Math.Max(distances[k], 0));
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private static void SelectLeast(ReadOnlySpan<double> values, Span<int> indices, Span<double> least, Predicate<int>? isAllowed)
    {
        least.Fill(double.PositiveInfinity);
        double limit = double.PositiveInfinity;
        int lanes = Vector<double>.Count;
        for (int first = 0; first < values.Length; first += lanes)
        {
            // Soon few values are below the limit, so whole vectors of them are passed over.
            if (first + lanes <= values.Length && !Vector.LessThanAny(Vector.Create(values[first..]), Vector.Create(limit)))
                continue;
            for (int i = first; i < Math.Min(first + lanes, values.Length); i++)
            {
                if (!(values[i] < limit) || isAllowed?.Invoke(i) == false)
                    continue;
                int place = least.Length - 1;
                for (; place > 0 && least[place - 1] > values[i]; place--)
                    (least[place], indices[place]) = (least[place - 1], indices[place - 1]);
                (least[place], indices[place]) = (values[i], i);
                limit = least[^1];
            }
        }
    }
}
