using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>The kernel that computes the distances from the rows of a dense block to a set of points.</summary>
internal static class PanelDistances
{
    /// <summary>distances[i, c] = Σⱼ term(map(values[i, j] − points[c, j])), for the first <paramref name="rows"/> rows.</summary>
    /// <remarks>
    /// The differences are taken directly. The dot-product form needs fewer operations, but cancels badly for tight clusters
    /// far from the origin.
    /// </remarks>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void Compute<T, TMap, TTerm>(Panel values, int rows, PackedPoints points, Panel distances)
        where T : struct, ILanes<T>
        where TMap : ILaneMap
        where TTerm : IDistanceTerm
    {
        Panel.CheckShapes(rows, values.Columns == points.Dimensions && distances.Columns >= points.PaddedCount);
        ref float x = ref values.First;
        ref float p = ref MemoryMarshal.GetArrayDataReference(points.Values);
        ref float d = ref distances.First;
        nint dimensions = points.Dimensions, count = points.PaddedCount;
        var ahead = ReadAhead.After(values, stepsPerColumn: rows / (2 * T.Count) * (count / PackedPoints.GroupSize));
        for (nint i = 0; i < rows; i += 2 * T.Count)
        {
            for (nint c = 0; c < count; c += PackedPoints.GroupSize)
            {
                ComputeTile<T, TMap, TTerm>(
                    ref Unsafe.Add(ref x, i), ref Unsafe.Add(ref p, c * dimensions), dimensions,
                    ref Unsafe.Add(ref d, (c * Panel.Height) + i), ahead);
                ahead = ahead.Skip(dimensions);
            }
        }
    }

    /// <summary>
    /// Computes the distances from two vectors of rows to four points. The eight sums are independent, and fit in the registers at every
    /// vector width.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void ComputeTile<T, TMap, TTerm>(ref float x, ref float points, nint dimensions, ref float distances, ReadAhead ahead)
        where T : struct, ILanes<T>
        where TMap : ILaneMap
        where TTerm : IDistanceTerm
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        for (nint end = dimensions * PackedPoints.GroupSize, j = 0, at = 0; j < end; j += PackedPoints.GroupSize, at += Panel.Height)
        {
            ahead = ahead.Fetch();
            T a = T.Load(in x, at), b = T.Load(in x, at + T.Count);
            T point = T.Create(Unsafe.Add(ref points, j));
            a0 = TTerm.Add(TMap.Apply(a - point), a0);
            b0 = TTerm.Add(TMap.Apply(b - point), b0);
            point = T.Create(Unsafe.Add(ref points, j + 1));
            a1 = TTerm.Add(TMap.Apply(a - point), a1);
            b1 = TTerm.Add(TMap.Apply(b - point), b1);
            point = T.Create(Unsafe.Add(ref points, j + 2));
            a2 = TTerm.Add(TMap.Apply(a - point), a2);
            b2 = TTerm.Add(TMap.Apply(b - point), b2);
            point = T.Create(Unsafe.Add(ref points, j + 3));
            a3 = TTerm.Add(TMap.Apply(a - point), a3);
            b3 = TTerm.Add(TMap.Apply(b - point), b3);
        }

        a0.Store(ref distances, 0);
        b0.Store(ref distances, T.Count);
        a1.Store(ref distances, Panel.Height);
        b1.Store(ref distances, Panel.Height + T.Count);
        a2.Store(ref distances, 2 * Panel.Height);
        b2.Store(ref distances, (2 * Panel.Height) + T.Count);
        a3.Store(ref distances, 3 * Panel.Height);
        b3.Store(ref distances, (3 * Panel.Height) + T.Count);
    }
}
