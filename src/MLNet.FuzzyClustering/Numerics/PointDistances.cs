using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Numerics;

/// <summary>Distances from a single row to fixed points, in <see cref="double"/>. The lanes of a vector are points.</summary>
/// <remarks>
/// A new row can lie anywhere, so this cannot rely on a shift that keeps a float's digits. Coordinates are scaled by a power of
/// two that brings the points near 1, which is exact and keeps the squares in range.
/// </remarks>
internal sealed class PointDistances
{
    private readonly Vector<double>[] _groups;
    private readonly int _dimensions;
    private readonly double _scale;

    /// <param name="points">One point in each row.</param>
    public PointDistances(Matrix points)
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(points.Values));
        Unit = Math.ScaleB(1, largest > 0 ? Math.Clamp(Math.ILogB(largest), -1000, 1000) : 0);
        (_dimensions, _scale) = (points.Columns, 1 / Unit);

        int lanes = Vector<double>.Count;
        _groups = new Vector<double>[(points.Rows + lanes - 1) / lanes * _dimensions];
        for (int c = 0; c < points.Rows; c++)
        {
            for (int j = 0; j < _dimensions; j++)
            {
                ref var group = ref _groups[(c / lanes * _dimensions) + j];
                group = group.WithElement(c % lanes, points[c][j] * _scale);
            }
        }
    }

    /// <summary>The length that counts as 1 in the results.</summary>
    public double Unit { get; }

    /// <summary>distances[c] = Σⱼ term((row[j] − points[c, j]) / Unit), over the values of the row that are not NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Compute<TTerm>(ReadOnlySpan<double> row, Span<double> distances) where TTerm : IDistanceTerm
    {
        for (int c = 0, first = 0; c < distances.Length; c += Vector<double>.Count, first += _dimensions)
        {
            ReadOnlySpan<Vector<double>> group = _groups.AsSpan(first, row.Length);
            var sum = Vector<double>.Zero;
            for (int j = 0; j < row.Length; j++)
            {
                if (double.IsNaN(row[j]))
                    continue;
                sum += TTerm.Of(Vector.Create(row[j] * _scale) - group[j]);
            }

            if (sum.TryCopyTo(distances[c..]))
                continue;
            for (int lane = 0; c + lane < distances.Length; lane++)
                distances[c + lane] = sum[lane];
        }
    }
}
