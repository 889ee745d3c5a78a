using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>Distances from a single row to fixed points, in <see cref="double"/>. The lanes of a vector are points.</summary>
/// <remarks>
/// A new row can lie anywhere, so this cannot rely on a shift that keeps a float's digits. Coordinates are scaled by a power of
/// two that brings the points near 1, which is exact and keeps the squares in range.
/// </remarks>
internal sealed class PointDistances
{
    // A sparse row's distance is what is left of the point's own length. Below this share of that, too few digits are left.
    private const double LeastRemainder = 1e-6;

    private readonly Vector<double>[] _groups, _squaredLengths;
    private readonly int _dimensions;
    private readonly double _scale;

    /// <param name="points">One point in each row.</param>
    public PointDistances(Matrix points)
    {
        double largest = points.Values.Max(Math.Abs);
        Unit = Math.ScaleB(1, largest > 0 ? Math.Clamp(Math.ILogB(largest), -1000, 1000) : 0);
        (_dimensions, _scale) = (points.Columns, 1 / Unit);

        int lanes = Vector<double>.Count;
        _squaredLengths = new Vector<double>[(points.Rows + lanes - 1) / lanes];
        _groups = new Vector<double>[_squaredLengths.Length * _dimensions];
        Span<double> coordinates = stackalloc double[lanes];
        for (int g = 0; g < _squaredLengths.Length; g++)
        {
            // Spare lanes repeat the last point.
            for (int j = 0; j < _dimensions; j++)
            {
                for (int lane = 0; lane < lanes; lane++)
                    coordinates[lane] = points.Values[(Math.Min((g * lanes) + lane, points.Rows - 1) * _dimensions) + j] * _scale;
                _squaredLengths[g] = Squared.Add(_groups[(g * _dimensions) + j] = new(coordinates), _squaredLengths[g]);
            }
        }
    }

    /// <summary>The length that counts as 1 in the results.</summary>
    public double Unit { get; }

    /// <summary>distances[c] = Σⱼ term((row[j] − points[c, j]) / Unit). A row that is not finite has no finite distance.</summary>
    public void Compute<TTerm>(FeatureRow row, Span<double> distances) where TTerm : IDistanceTerm
    {
        if (row.IsDense)
        {
            ComputeDense<TTerm>(row.Values, distances);
        }
        else if (typeof(TTerm) != typeof(Squared) || !TryComputeSparse(row, distances))
        {
            double[] dense = ArrayPool<double>.Shared.Rent(row.Length);
            ComputeDense<TTerm>(row.ToDense(dense), distances);
            ArrayPool<double>.Shared.Return(dense);
        }
    }

    /// <summary>The same over the values of the row that are not NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ComputeObserved<TTerm>(FeatureRow row, Span<double> distances) where TTerm : IDistanceTerm
    {
        for (int g = 0; g < _squaredLengths.Length; g++)
        {
            Vector<double> sums = default;
            for (int j = 0, k = 0; j < _dimensions; j++)
            {
                double value = k < row.Values.Length && row.IndexAt(k) == j ? row.Values[k++] : 0;
                if (!double.IsNaN(value))
                    sums = TTerm.Add(Vector.Create(value * _scale) - _groups[(g * _dimensions) + j], sums);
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

    /// <summary>Takes two groups and two features at once, so that no sum waits for its own last term.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void ComputeDense<TTerm>(ReadOnlySpan<double> row, Span<double> distances) where TTerm : IDistanceTerm
    {
        var scale = Vector.Create(_scale);
        ref double x = ref MemoryMarshal.GetReference(row[.._dimensions]);
        for (int g = 0; g < _squaredLengths.Length; g += 2)
        {
            ref var first = ref _groups[g * _dimensions];
            ref var second = ref _groups[Math.Min(g + 1, _squaredLengths.Length - 1) * _dimensions];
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

            Store(firstEven + firstOdd, distances, g * Vector<double>.Count);
            Store(secondEven + secondOdd, distances, (g + 1) * Vector<double>.Count);
        }
    }

    /// <summary>A squared distance is ‖p‖² + Σ x (x − 2p). It fails for a row with NaN, or very near a point.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private bool TryComputeSparse(FeatureRow row, Span<double> distances)
    {
        for (int g = 0; g < _squaredLengths.Length; g++)
        {
            ReadOnlySpan<Vector<double>> group = _groups.AsSpan(g * _dimensions, _dimensions);
            var sums = _squaredLengths[g];
            for (int k = 0; k < row.Values.Length; k++)
            {
                Vector<double> x = Vector.Create(row.Values[k] * _scale), point = group[row.Indices[k]];
                sums += x * (x - point - point);
            }

            if (!Vector.GreaterThanOrEqualAll(sums, _squaredLengths[g] * LeastRemainder))
                return false;
            Store(sums, distances, g * Vector<double>.Count);
        }

        return true;
    }
}
