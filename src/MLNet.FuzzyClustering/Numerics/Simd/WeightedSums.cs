using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Kernels for the weighted sums of a pass. The rows of one panel are summed in <see cref="float"/>, and the results are added to totals in
/// <see cref="double"/>.
/// </summary>
internal static class WeightedSums
{
    // So many features stay in the first-level cache while all the weights meet them.
    private const int StripFeatures = 16;

    /// <summary>sums[c, j] += Σᵢ weights[i, c] * map(values[i, j]), over the first <paramref name="rows"/> rows.</summary>
    /// <remarks>
    /// The values are rows x features, the weights are rows x clusters, and the sums are clusters x features. A weight here is the factor
    /// of a row in one cluster's sum, such as its row weight times a power of its membership.
    /// </remarks>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void Add<T, TMap>(Panel values, int rows, Panel weights, Span<double> sums)
        where T : struct, ILanes<T>
        where TMap : ILaneMap
    {
        int dimensions = values.Columns, count = weights.Columns;
        Panel.CheckShapes(rows, sums.Length == (long)count * dimensions);
        ref float x = ref values.First;
        ref float w = ref weights.First;

        // Only the widest vectors come with enough registers for the square tile. The loop below does what that leaves.
        var (tiledFeatures, tiledCount) = T.Count == Lanes512.Count ? (dimensions & ~3, count & ~3) : (0, 0);
        for (int first = 0; first < tiledFeatures; first += StripFeatures)
        {
            for (int c = 0; c < tiledCount; c += 4)
            {
                for (int j = first; j < Math.Min(first + StripFeatures, tiledFeatures); j += 4)
                {
                    AddSquareTile<T, TMap>(
                        ref Unsafe.Add(ref x, (nint)j * Panel.Height), ref Unsafe.Add(ref w, (nint)c * Panel.Height), rows,
                        ref Unsafe.Add(ref MemoryMarshal.GetReference(sums), ((nint)c * dimensions) + j), dimensions);
                }
            }
        }

        for (int j = 0; j < dimensions; j += 4)
        {
            // Features are taken four at a time. If fewer are left, the last one is repeated and the repeated sums are discarded.
            int width = Math.Min(4, dimensions - j);
            ref float x0 = ref Unsafe.Add(ref x, (nint)j * Panel.Height);
            ref float x1 = ref Unsafe.Add(ref x0, Math.Min(1, width - 1) * Panel.Height);
            ref float x2 = ref Unsafe.Add(ref x0, Math.Min(2, width - 1) * Panel.Height);
            ref float x3 = ref Unsafe.Add(ref x0, (width - 1) * Panel.Height);
            for (int c = j < tiledFeatures ? tiledCount : 0; c < count; c += 2)
            {
                bool pair = c + 1 < count;
                ref float wa = ref Unsafe.Add(ref w, (nint)c * Panel.Height);
                ref float wb = ref Unsafe.Add(ref wa, pair ? Panel.Height : 0);
                T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
                for (nint i = 0; i < rows; i += T.Count)
                {
                    T a = T.Load(in wa, i), b = T.Load(in wb, i);
                    T value = TMap.Apply(T.Load(in x0, i));
                    a0 = T.MultiplyAdd(a, value, a0);
                    b0 = T.MultiplyAdd(b, value, b0);
                    value = TMap.Apply(T.Load(in x1, i));
                    a1 = T.MultiplyAdd(a, value, a1);
                    b1 = T.MultiplyAdd(b, value, b1);
                    value = TMap.Apply(T.Load(in x2, i));
                    a2 = T.MultiplyAdd(a, value, a2);
                    b2 = T.MultiplyAdd(b, value, b2);
                    value = TMap.Apply(T.Load(in x3, i));
                    a3 = T.MultiplyAdd(a, value, a3);
                    b3 = T.MultiplyAdd(b, value, b3);
                }

                ref double target = ref Unsafe.Add(ref MemoryMarshal.GetReference(sums), ((nint)c * dimensions) + j);
                AddFirst(T.Sum(a0, a1, a2, a3), width, ref target);
                if (pair)
                    AddFirst(T.Sum(b0, b1, b2, b3), width, ref Unsafe.Add(ref target, dimensions));
            }
        }
    }

    /// <summary>totals[c] += Σᵢ weights[i, c], over the first <paramref name="rows"/> rows.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void AddTotals<T>(Panel weights, int rows, Span<double> totals) where T : struct, ILanes<T>
    {
        Panel.CheckShapes(rows, totals.Length == weights.Columns);
        ref float w = ref weights.First;
        for (int c = 0; c < totals.Length; c += 4)
        {
            int width = Math.Min(4, totals.Length - c);
            ref float w0 = ref Unsafe.Add(ref w, (nint)c * Panel.Height);
            ref float w1 = ref Unsafe.Add(ref w0, Math.Min(1, width - 1) * Panel.Height);
            ref float w2 = ref Unsafe.Add(ref w0, Math.Min(2, width - 1) * Panel.Height);
            ref float w3 = ref Unsafe.Add(ref w0, (width - 1) * Panel.Height);
            T a = default, b = default, d = default, e = default;
            for (nint i = 0; i < rows; i += 2 * T.Count)
            {
                a += T.Load(in w0, i) + T.Load(in w0, i + T.Count);
                b += T.Load(in w1, i) + T.Load(in w1, i + T.Count);
                d += T.Load(in w2, i) + T.Load(in w2, i + T.Count);
                e += T.Load(in w3, i) + T.Load(in w3, i + T.Count);
            }

            AddFirst(T.Sum(a, b, d, e), width, ref totals[c]);
        }
    }

    /// <summary>Adds the sums of four features under four columns of weights.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void AddSquareTile<T, TMap>(ref float x, ref float w, nint rows, ref double sums, nint dimensions)
        where T : struct, ILanes<T>
        where TMap : ILaneMap
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default, d0 = default, d1 = default, d2 = default, d3 = default;
        for (nint i = 0; i < rows; i += T.Count)
        {
            T a = T.Load(in w, i), b = T.Load(in w, i + Panel.Height);
            T c = T.Load(in w, i + (2 * Panel.Height)), d = T.Load(in w, i + (3 * Panel.Height));
            T value = TMap.Apply(T.Load(in x, i));
            a0 = T.MultiplyAdd(a, value, a0);
            b0 = T.MultiplyAdd(b, value, b0);
            c0 = T.MultiplyAdd(c, value, c0);
            d0 = T.MultiplyAdd(d, value, d0);
            value = TMap.Apply(T.Load(in x, i + Panel.Height));
            a1 = T.MultiplyAdd(a, value, a1);
            b1 = T.MultiplyAdd(b, value, b1);
            c1 = T.MultiplyAdd(c, value, c1);
            d1 = T.MultiplyAdd(d, value, d1);
            value = TMap.Apply(T.Load(in x, i + (2 * Panel.Height)));
            a2 = T.MultiplyAdd(a, value, a2);
            b2 = T.MultiplyAdd(b, value, b2);
            c2 = T.MultiplyAdd(c, value, c2);
            d2 = T.MultiplyAdd(d, value, d2);
            value = TMap.Apply(T.Load(in x, i + (3 * Panel.Height)));
            a3 = T.MultiplyAdd(a, value, a3);
            b3 = T.MultiplyAdd(b, value, b3);
            c3 = T.MultiplyAdd(c, value, c3);
            d3 = T.MultiplyAdd(d, value, d3);
        }

        AddFirst(T.Sum(a0, a1, a2, a3), 4, ref sums);
        AddFirst(T.Sum(b0, b1, b2, b3), 4, ref Unsafe.Add(ref sums, dimensions));
        AddFirst(T.Sum(c0, c1, c2, c3), 4, ref Unsafe.Add(ref sums, 2 * dimensions));
        AddFirst(T.Sum(d0, d1, d2, d3), 4, ref Unsafe.Add(ref sums, 3 * dimensions));
    }

    /// <summary>Adds the first <paramref name="count"/> lanes, from 1 to 4, to the consecutive doubles that begin at the target.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void AddFirst(Vector128<float> values, int count, ref double target)
    {
        if (count == 4)
        {
            (Vector128.LoadUnsafe(in target) + Vector128.WidenLower(values)).StoreUnsafe(ref target);
            (Vector128.LoadUnsafe(in target, 2) + Vector128.WidenUpper(values)).StoreUnsafe(ref target, 2);
            return;
        }

        target += values[0];
        if (count > 1)
            Unsafe.Add(ref target, 1) += values[1];
        if (count > 2)
            Unsafe.Add(ref target, 2) += values[2];
    }
}
