using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Computes the squared Mahalanobis distances from a single row to a fixed set of ellipsoids, in <see cref="double"/>, as an elliptical
/// model does when it scores. The lanes of a vector are ellipsoids.
/// </summary>
internal sealed class PointMahalanobisDistances
{
    private readonly Vector<double>[] _centers, _whiteners;
    private readonly int _dimensions, _entries;
    private readonly bool _isFull;
    private readonly double _scale;

    /// <param name="centers">The center of each ellipsoid, in the units of the rows.</param>
    /// <param name="covariances">
    /// The covariance of each ellipsoid. They are all full or all diagonal. Full ones may have at most a few hundred features, because
    /// <see cref="Compute"/> keeps a vector for each feature on the stack.
    /// </param>
    /// <param name="lengthExponent">The covariances' unit of length is 2 to this power, in the units of the centers and the rows.</param>
    public PointMahalanobisDistances(IEnumerable<double[]> centers, Covariance[] covariances, int lengthExponent)
    {
        var shape = covariances[0].Matrix;
        (_dimensions, _entries, _isFull, _scale) = (shape.Size, shape.Values.Length, shape.IsFull, Math.ScaleB(1, -lengthExponent));
        _centers = Interleave([.. centers]);
        _whiteners = Interleave([.. covariances.Select(covariance => covariance.Whitener.Values)]);
    }

    /// <summary>Writes the squared distance to each ellipsoid. A distance that overflows is positive infinity, and never NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Compute(ReadOnlySpan<double> row, Span<double> distances)
    {
        Span<Vector<double>> offsets = stackalloc Vector<double>[_isFull ? _dimensions : 1];
        for (int c = 0, group = 0; c < distances.Length; c += Vector<double>.Count, group++)
        {
            ReadOnlySpan<Vector<double>> center = _centers.AsSpan(group * _dimensions, row.Length);
            ReadOnlySpan<Vector<double>> whitener = _whiteners.AsSpan(group * _entries, _entries);
            var sum = Vector<double>.Zero;
            for (int j = 0, at = 0; j < row.Length; j++)
            {
                int last = _isFull ? j : 0;
                offsets[last] = (Vector.Create(row[j]) - center[j]) * _scale;
                var whitened = Vector<double>.Zero;
                foreach (var offset in offsets[..(last + 1)])
                    whitened += whitener[at++] * offset;
                sum += whitened * whitened;
            }

            for (int lane = 0; lane < Vector<double>.Count && c + lane < distances.Length; lane++)
                distances[c + lane] = double.IsNaN(sum[lane]) ? double.PositiveInfinity : sum[lane];
        }
    }

    /// <summary>Rearranges arrays of equal length into groups x length vectors, with one array in each lane.</summary>
    private static Vector<double>[] Interleave(double[][] arrays)
    {
        int lanes = Vector<double>.Count, length = arrays[0].Length;
        var groups = new Vector<double>[(arrays.Length + lanes - 1) / lanes * length];
        for (int c = 0; c < arrays.Length; c++)
        {
            for (int j = 0; j < length; j++)
            {
                ref var group = ref groups[(c / lanes * length) + j];
                group = group.WithElement(c % lanes, arrays[c][j]);
            }
        }

        return groups;
    }
}
