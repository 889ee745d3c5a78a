using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>The kernels of a <see cref="SparsePanel"/>. They work in <see cref="double"/>, and their lanes are points.</summary>
internal static class SparseKernels
{
    private const int Lanes = 4;

    // A distance below this share of the point's squared length may have fewer digits left than a float.
    private const double Cancelled = 1e-7;

    /// <summary>The length of a feature's run of sums in <see cref="AddWeightedSums"/>.</summary>
    public static int SumsStride(int count) => (count + Lanes - 1) / Lanes * Lanes;

    /// <summary>Squared Euclidean distances for the first <paramref name="rows"/> rows. Those past the last are zeros.</summary>
    /// <remarks>A distance is ‖x‖² + ‖p‖² − 2 x·p, unless that cancels.</remarks>
    public static void ComputeDistances(SparsePanel values, int rows, PackedPoints points, Panel distances) =>
        Multiply(values, rows, points, distances, areDistances: true);

    /// <summary>The same for the dot products.</summary>
    public static void ComputeProducts(SparsePanel values, int rows, PackedPoints points, Panel products) =>
        Multiply(values, rows, points, products, areDistances: false);

    /// <summary>sums[j, c] += Σᵢ weights[i, c] * values[i, j].</summary>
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
                    nuint place = (nuint)(indices[k] * stride);
                    var value = Widen(Vector128.Create(Unsafe.Add(ref x, k)));
                    Vector256.MultiplyAddEstimate(value, factors, Vector256.LoadUnsafe(in first, place)).StoreUnsafe(ref first, place);
                }
            }
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private static void Multiply(SparsePanel values, int rows, PackedPoints points, Panel results, bool areDistances)
    {
        Panel.CheckShapes(rows, values.Columns == points.Dimensions && results.Columns >= points.Count);
        var transposed = points.Transposed;
        int stride = transposed.Stride;
        Span<double> products = stackalloc double[TransposedPoints.GroupSize];
        Span<float> destination = results.Values;
        for (int i = 0; i < rows; i++)
        {
            ReadOnlySpan<int> indices = i < values.Rows ? values.IndicesOf(i) : [];
            ReadOnlySpan<float> row = i < values.Rows ? values.ValuesOf(i) : [];
            double squared = areDistances && i < values.Rows ? values.SquaredLength(i) : 0;
            for (int c = 0; c < stride; c += TransposedPoints.GroupSize)
            {
                Dot(indices, ref MemoryMarshal.GetReference(row), ref transposed.Values[c], stride, products);
                for (int lane = 0; lane < products.Length && c + lane < points.Count; lane++)
                {
                    double own = transposed.SquaredLengths[c + lane].Value;
                    double result = areDistances ? squared + own - (2 * products[lane]) : products[lane];
                    if (areDistances && result < Cancelled * own)
                        result = MeasureClosely(indices, row, transposed, c + lane);
                    destination[((c + lane) * Panel.Height) + i] = (float)result;
                }
            }
        }
    }

    /// <summary>The squared differences where the row has values, and the rest of the point's squared length.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static double MeasureClosely(ReadOnlySpan<int> indices, ReadOnlySpan<float> row, TransposedPoints points, int point)
    {
        (double differences, var rest) = (0, points.SquaredLengths[point]);
        for (int k = 0; k < indices.Length; k++)
        {
            double coordinate = points.Values[(indices[k] * points.Stride) + point], difference = row[k] - coordinate;
            (differences, rest) = (differences + (difference * difference), rest.Add(-coordinate * coordinate));
        }

        return differences + Math.Max(rest.Value, 0);
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private static void Dot(ReadOnlySpan<int> indices, ref float values, ref float group, int stride, Span<double> products)
    {
        Vector256<double> lower = default, upper = default;
        for (int k = 0; k < indices.Length; k++)
        {
            nuint place = (nuint)(indices[k] * stride);
            var x = Widen(Vector128.Create(Unsafe.Add(ref values, k)));
            lower = Vector256.MultiplyAddEstimate(x, Widen(Vector128.LoadUnsafe(in group, place)), lower);
            upper = Vector256.MultiplyAddEstimate(x, Widen(Vector128.LoadUnsafe(in group, place + Lanes)), upper);
        }

        lower.CopyTo(products);
        upper.CopyTo(products[Lanes..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float OrZero(ReadOnlySpan<float> values, int at) => at < values.Length ? values[at] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widen(Vector128<float> values) => Vector256.WidenLower(values.ToVector256Unsafe());
}
