using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// The distance and weighted-sum kernels for a <see cref="SparsePanel"/>. They work in <see cref="double"/>, and the lanes of a vector are
/// points.
/// </summary>
internal static class SparseKernels
{
    private const int Lanes = 4;

    /// <summary>
    /// Returns the number of sums that <see cref="AddWeightedSums"/> stores for each feature: the number of clusters, rounded up to whole
    /// vectors.
    /// </summary>
    public static int SumsStride(int count) => (count + Lanes - 1) / Lanes * Lanes;

    /// <summary>
    /// Writes the squared Euclidean distances (rows x points) for the first <paramref name="rows"/> rows. Padding rows past the panel's
    /// last row are treated as all zeros.
    /// </summary>
    public static void ComputeDistances(SparsePanel values, int rows, PackedPoints points, Panel distances) =>
        ComputeDistancesOrProducts(values, rows, points, distances, areDistances: true);

    /// <summary>Writes the dot products (rows x points), with padding rows treated as in <see cref="ComputeDistances"/>.</summary>
    public static void ComputeProducts(SparsePanel values, int rows, PackedPoints points, Panel products) =>
        ComputeDistancesOrProducts(values, rows, points, products, areDistances: false);

    /// <summary>sums[j, c] += Σᵢ weights[i, c] * values[i, j]. The sums are features x <see cref="SumsStride"/>.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void AddWeightedSums(SparsePanel values, Panel weights, Span<double> sums)
    {
        int stride = SumsStride(weights.Columns);
        Panel.CheckShapes(0, sums.Length == (long)stride * values.Columns);
        ReadOnlySpan<float> w = weights.Values;
        for (int i = 0; i < values.Rows; i++)
        {
            ReadOnlySpan<int> indices = values.IndicesOf(i);
            ref float x = ref MemoryMarshal.GetReference(values.ValuesOf(i));
            for (int c = 0, at = i; c < stride; c += Lanes, at += Lanes * Panel.Height)
            {
                var factors = Widen(Vector128.Create(
                    w[at], OrZero(w, at + Panel.Height), OrZero(w, at + (2 * Panel.Height)), OrZero(w, at + (3 * Panel.Height))));
                if (factors == Vector256<double>.Zero)
                    continue;

                ref double first = ref sums[c];
                for (int k = 0; k < indices.Length; k++)
                {
                    nuint offset = (nuint)(indices[k] * stride);
                    var value = Widen(Vector128.Create(Unsafe.Add(ref x, k)));
                    Vector256.MultiplyAddEstimate(value, factors, Vector256.LoadUnsafe(in first, offset)).StoreUnsafe(ref first, offset);
                }
            }
        }
    }

    /// <summary>
    /// Writes the squared Euclidean distances or the dot products (rows x points). They are computed in double, for one row and one group
    /// of points at a time, and rounded to float.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void ComputeDistancesOrProducts(SparsePanel values, int rows, PackedPoints points, Panel results, bool areDistances)
    {
        Panel.CheckShapes(rows, values.Columns == points.Dimensions && results.Columns >= points.Count);
        var transposed = points.Transposed;
        Span<double> group = stackalloc double[TransposedPoints<float>.GroupSize];
        Span<float> destination = results.Values;
        for (int i = 0; i < rows; i++)
        {
            ReadOnlySpan<int> indices = i < values.Rows ? values.IndicesOf(i) : [];
            ReadOnlySpan<float> row = i < values.Rows ? values.ValuesOf(i) : [];
            double squaredLength = areDistances && i < values.Rows ? values.SquaredLength(i) : 0;
            for (int c = 0; c < transposed.Stride; c += group.Length)
            {
                if (areDistances)
                    transposed.ComputeDistances(indices, row, squaredLength, c, group);
                else
                    transposed.ComputeProducts(indices, row, c, group);
                for (int lane = 0; lane < group.Length && c + lane < points.Count; lane++)
                    destination[((c + lane) * Panel.Height) + i] = (float)group[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float OrZero(ReadOnlySpan<float> values, int at) => at < values.Length ? values[at] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widen(Vector128<float> values) => Vector256.WidenLower(values.ToVector256Unsafe());
}
