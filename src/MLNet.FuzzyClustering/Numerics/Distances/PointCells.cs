using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Sorts points into compact cells, as the leaves of a k-d tree, and keeps the bounding box of each. A search can then pass over the cells
/// that are too far from a row.
/// </summary>
internal sealed class PointCells
{
    /// <summary>The number of points in every cell but the last. It is a multiple of the lanes of any vector.</summary>
    public const int Size = 32;

    // The boxes' corners, as groups of cells x features, with a cell in each lane.
    private readonly Vector<double>[] _lows, _highs;
    private readonly int _dimensions;
    private readonly double _scale;

    /// <param name="points">The points (points x features).</param>
    /// <param name="unit">The unit of length of the bounds, which is a power of two.</param>
    public PointCells(Matrix points, double unit)
    {
        (_dimensions, _scale, Order) = (points.Columns, 1 / unit, [.. Enumerable.Range(0, points.Rows)]);
        Sort(points, Order);

        int lanes = Vector<double>.Count;
        int[][] cells = [.. Order.Chunk(Size)];
        (Count, PaddedCount) = (cells.Length, (cells.Length + lanes - 1) / lanes * lanes);
        (_lows, _highs) = (new Vector<double>[PaddedCount / lanes * _dimensions], new Vector<double>[PaddedCount / lanes * _dimensions]);
        foreach (var (cell, members) in cells.Index())
        {
            var (low, high) = FindBox(points, members);
            for (int j = 0, at = cell / lanes * _dimensions; j < _dimensions; j++, at++)
            {
                _lows[at] = _lows[at].WithElement(cell % lanes, low[j] * _scale);
                _highs[at] = _highs[at].WithElement(cell % lanes, high[j] * _scale);
            }
        }
    }

    /// <summary>The indices of the points, cell after cell. Cells that are near in this order tend to be near in space.</summary>
    public int[] Order { get; }

    public int Count { get; }

    /// <summary>The number of cells, rounded up to whole vectors.</summary>
    public int PaddedCount { get; }

    /// <summary>
    /// Writes Σⱼ term(the gap between the row and the box in feature j) for each cell. Up to rounding, no point of the cell is nearer.
    /// </summary>
    /// <param name="row">A dense row.</param>
    /// <param name="bounds">Has room for <see cref="PaddedCount"/> values.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public void ComputeBounds<TTerm>(ReadOnlySpan<double> row, Span<double> bounds) where TTerm : IDistanceTerm
    {
        for (int first = 0, at = 0; first < Count; first += Vector<double>.Count)
        {
            Vector<double> sums = default;
            for (int j = 0; j < _dimensions; j++, at++)
            {
                var value = Vector.Create(row[j] * _scale);
                sums = TTerm.Add(value - Vector.MinNative(Vector.MaxNative(value, _lows[at]), _highs[at]), sums);
            }

            sums.CopyTo(bounds[first..]);
        }
    }

    /// <summary>Splits the points along the longest side of their box into two sets of whole cells, and sorts each in turn.</summary>
    private static void Sort(Matrix points, Span<int> members)
    {
        if (members.Length <= Size)
            return;
        var (low, high) = FindBox(points, members);
        int widest = Enumerable.Range(0, points.Columns).MaxBy(j => high[j] - low[j]);
        double[] keys = new double[members.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = points[members[i]][widest];
        keys.AsSpan().Sort(members);

        int half = (members.Length + Size - 1) / Size / 2 * Size;
        Sort(points, members[..half]);
        Sort(points, members[half..]);
    }

    private static (double[] Low, double[] High) FindBox(Matrix points, ReadOnlySpan<int> members)
    {
        double[] low = [.. points[members[0]]], high = [.. low];
        foreach (int member in members)
        {
            var point = points[member];
            for (int j = 0; j < point.Length; j++)
                (low[j], high[j]) = (double.MinNative(low[j], point[j]), double.MaxNative(high[j], point[j]));
        }

        return (low, high);
    }
}
