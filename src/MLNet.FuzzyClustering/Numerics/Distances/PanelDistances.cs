using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>The kernel that computes the distances, or the dot products, of the rows of a dense block and a set of points.</summary>
internal static class PanelDistances
{
    // The features are taken in strips of at most this many, so that a tile's rows stay in the first-level cache.
    private const int StripFeatures = 96;

    /// <summary>distances[i, c] = Σⱼ term(map(values[i, j] − points[c, j])), for the first <paramref name="rows"/> rows.</summary>
    public static void Compute<T, TMap, TTerm>(Panel values, int rows, PackedPoints points, Panel distances)
        where T : struct, ILanes<T>
        where TMap : ILaneMap
        where TTerm : IDistanceTerm => Sum<T, Difference<TMap, TTerm>>(values, new(0, rows, 0, points.PaddedCount), points, distances);

    /// <summary>Computes the squared Euclidean distances of some rows and points, from their differences.</summary>
    public static void ComputeSquared<T>(Panel values, PairRange range, PackedPoints points, Panel distances) where T : struct, ILanes<T> =>
        Sum<T, Difference<Unchanged, Squared>>(values, range, points, distances);

    /// <summary>products[i, c] = Σⱼ values[i, j] * points[c, j], for some rows and points.</summary>
    public static void ComputeProducts<T>(Panel values, PairRange range, PackedPoints points, Panel products) where T : struct, ILanes<T> =>
        Sum<T, Product>(values, range, points, products);

    [MethodImpl(VectorKernel.HotLoop)]
    private static void Sum<T, TTerm>(Panel values, PairRange range, PackedPoints points, Panel results)
        where T : struct, ILanes<T>
        where TTerm : IPairTerm
    {
        Panel.CheckShapes(range.EndRow, values.Columns == points.Dimensions && results.Columns >= points.PaddedCount && range.Fits(points));
        int strips = Math.Max((values.Columns + StripFeatures - 1) / StripFeatures, 1), width = (values.Columns + strips - 1) / strips;
        for (int first = 0; first < values.Columns; first += width)
            AddStrip<T, TTerm>(values.Slice(first, Math.Min(width, values.Columns - first)), first, range, points, results);
    }

    /// <summary>Adds the terms of the features from <paramref name="first"/> on to the sums of those before them.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void AddStrip<T, TTerm>(Panel strip, int first, PairRange range, PackedPoints points, Panel results)
        where T : struct, ILanes<T>
        where TTerm : IPairTerm
    {
        ref float x = ref strip.First;
        ref float p = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(points.Values), first * PackedPoints.GroupSize);
        ref float d = ref results.First;
        nint dimensions = points.Dimensions, width = strip.Columns, count = range.EndPoint, rows = range.EndRow, i = range.FirstRow;
        nint tiles = (rows - i) / (2 * T.Count) * ((count - range.FirstPoint) / PackedPoints.GroupSize);
        var ahead = ReadAhead.After(strip, stepsPerColumn: tiles);

        // Only the widest vectors come with enough registers for the tall tile.
        for (; T.Count == Lanes512.Count && i + (4 * T.Count) <= rows; i += 4 * T.Count)
        {
            for (nint c = range.FirstPoint; c < count; c += PackedPoints.GroupSize)
            {
                SumTallTile<T, TTerm>(
                    ref Unsafe.Add(ref x, i), ref Unsafe.Add(ref p, c * dimensions), width, ref Unsafe.Add(ref d, (c * Panel.Height) + i),
                    continues: first > 0, ahead);
                ahead = ahead.Skip(2 * width);
            }
        }

        for (; i < rows; i += 2 * T.Count)
        {
            for (nint c = range.FirstPoint; c < count; c += PackedPoints.GroupSize)
            {
                SumTile<T, TTerm>(
                    ref Unsafe.Add(ref x, i), ref Unsafe.Add(ref p, c * dimensions), width, ref Unsafe.Add(ref d, (c * Panel.Height) + i),
                    continues: first > 0, ahead);
                ahead = ahead.Skip(width);
            }
        }
    }

    /// <summary>
    /// Sums the terms of two vectors of rows and four points. The eight sums are independent, and fit in the registers at every vector
    /// width.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void SumTile<T, TTerm>(ref float x, ref float points, nint width, ref float results, bool continues, ReadAhead ahead)
        where T : struct, ILanes<T>
        where TTerm : IPairTerm
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        if (continues)
        {
            (a0, b0) = Load<T>(ref results, 0);
            (a1, b1) = Load<T>(ref results, Panel.Height);
            (a2, b2) = Load<T>(ref results, 2 * Panel.Height);
            (a3, b3) = Load<T>(ref results, 3 * Panel.Height);
        }

        for (nint end = width * PackedPoints.GroupSize, j = 0, at = 0; j < end; j += PackedPoints.GroupSize, at += Panel.Height)
        {
            ahead = ahead.Fetch();
            T a = T.Load(in x, at), b = T.Load(in x, at + T.Count);
            T point = T.Create(Unsafe.Add(ref points, j));
            a0 = TTerm.Add(a, point, a0);
            b0 = TTerm.Add(b, point, b0);
            point = T.Create(Unsafe.Add(ref points, j + 1));
            a1 = TTerm.Add(a, point, a1);
            b1 = TTerm.Add(b, point, b1);
            point = T.Create(Unsafe.Add(ref points, j + 2));
            a2 = TTerm.Add(a, point, a2);
            b2 = TTerm.Add(b, point, b2);
            point = T.Create(Unsafe.Add(ref points, j + 3));
            a3 = TTerm.Add(a, point, a3);
            b3 = TTerm.Add(b, point, b3);
        }

        Store(a0, b0, ref results, 0);
        Store(a1, b1, ref results, Panel.Height);
        Store(a2, b2, ref results, 2 * Panel.Height);
        Store(a3, b3, ref results, 3 * Panel.Height);
    }

    /// <summary>Does the same for four vectors of rows, which takes a third fewer loads for each term.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void SumTallTile<T, TTerm>(ref float x, ref float points, nint width, ref float results, bool continues, ReadAhead ahead)
        where T : struct, ILanes<T>
        where TTerm : IPairTerm
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default, d0 = default, d1 = default, d2 = default, d3 = default;
        if (continues)
        {
            (a0, b0) = Load<T>(ref results, 0);
            (a1, b1) = Load<T>(ref results, Panel.Height);
            (a2, b2) = Load<T>(ref results, 2 * Panel.Height);
            (a3, b3) = Load<T>(ref results, 3 * Panel.Height);
            (c0, d0) = Load<T>(ref results, 2 * T.Count);
            (c1, d1) = Load<T>(ref results, Panel.Height + (2 * T.Count));
            (c2, d2) = Load<T>(ref results, (2 * Panel.Height) + (2 * T.Count));
            (c3, d3) = Load<T>(ref results, (3 * Panel.Height) + (2 * T.Count));
        }

        for (nint end = width * PackedPoints.GroupSize, j = 0, at = 0; j < end; j += PackedPoints.GroupSize, at += Panel.Height)
        {
            ahead = ahead.Fetch().Fetch();
            T a = T.Load(in x, at), b = T.Load(in x, at + T.Count);
            T c = T.Load(in x, at + (2 * T.Count)), d = T.Load(in x, at + (3 * T.Count));
            T point = T.Create(Unsafe.Add(ref points, j));
            a0 = TTerm.Add(a, point, a0);
            b0 = TTerm.Add(b, point, b0);
            c0 = TTerm.Add(c, point, c0);
            d0 = TTerm.Add(d, point, d0);
            point = T.Create(Unsafe.Add(ref points, j + 1));
            a1 = TTerm.Add(a, point, a1);
            b1 = TTerm.Add(b, point, b1);
            c1 = TTerm.Add(c, point, c1);
            d1 = TTerm.Add(d, point, d1);
            point = T.Create(Unsafe.Add(ref points, j + 2));
            a2 = TTerm.Add(a, point, a2);
            b2 = TTerm.Add(b, point, b2);
            c2 = TTerm.Add(c, point, c2);
            d2 = TTerm.Add(d, point, d2);
            point = T.Create(Unsafe.Add(ref points, j + 3));
            a3 = TTerm.Add(a, point, a3);
            b3 = TTerm.Add(b, point, b3);
            c3 = TTerm.Add(c, point, c3);
            d3 = TTerm.Add(d, point, d3);
        }

        Store(a0, b0, ref results, 0);
        Store(a1, b1, ref results, Panel.Height);
        Store(a2, b2, ref results, 2 * Panel.Height);
        Store(a3, b3, ref results, 3 * Panel.Height);
        Store(c0, d0, ref results, 2 * T.Count);
        Store(c1, d1, ref results, Panel.Height + (2 * T.Count));
        Store(c2, d2, ref results, (2 * Panel.Height) + (2 * T.Count));
        Store(c3, d3, ref results, (3 * Panel.Height) + (2 * T.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T, T) Load<T>(ref float results, nint at) where T : struct, ILanes<T> =>
        (T.Load(in results, at), T.Load(in results, at + T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(T first, T second, ref float results, nint at) where T : struct, ILanes<T>
    {
        first.Store(ref results, at);
        second.Store(ref results, at + T.Count);
    }

    /// <summary>Adds what one coordinate of a row and of a point contribute to their sum.</summary>
    private interface IPairTerm
    {
        static abstract T Add<T>(T value, T point, T sum) where T : struct, ILanes<T>;
    }

    private readonly struct Difference<TMap, TTerm> : IPairTerm
        where TMap : ILaneMap
        where TTerm : IDistanceTerm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Add<T>(T value, T point, T sum) where T : struct, ILanes<T> => TTerm.Add(TMap.Apply(value - point), sum);
    }

    private readonly struct Product : IPairTerm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Add<T>(T value, T point, T sum) where T : struct, ILanes<T> => T.MultiplyAdd(value, point, sum);
    }
}

/// <summary>
/// Some rows of a block, in steps of <see cref="Panel.RowStep"/>, and some whole groups of packed points. The ends are excluded.
/// </summary>
internal readonly record struct PairRange(int FirstRow, int EndRow, int FirstPoint, int EndPoint)
{
    public bool Fits(PackedPoints points) =>
        FirstRow >= 0 && FirstRow % Panel.RowStep == 0 && FirstPoint >= 0 && FirstPoint % PackedPoints.GroupSize == 0
        && EndPoint <= points.PaddedCount;
}
