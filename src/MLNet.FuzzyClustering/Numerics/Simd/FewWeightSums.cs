using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// The weighted sums of a block in which nearly all weights are 0, as those of hard clusters are. Each row is then added only to the sums
/// in which it has a weight. For that, a tile of the block at a time is turned so that the lanes of a vector are features.
/// </summary>
internal static class FewWeightSums
{
    private const int TileRows = Panel.RowStep, TileFeatures = 136, Lanes = 8, MostWeightsPerRow = 2;

    // With fewer clusters or features, turning the block costs more than the multiplications by 0.
    private const int FewestClusters = 20, FewestFeatures = 32;

    /// <summary>
    /// Does what <see cref="WeightedSums.Add{T, TMap}"/> does for values without NaN, or returns false without a change if that is faster.
    /// No weight may be negative.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    [SkipLocalsInit]
    public static bool TryAdd<T>(Panel values, int rows, Panel weights, Span<double> sums) where T : struct, ILanes<T>
    {
        int dimensions = values.Columns, turnedFeatures = dimensions / Lanes * Lanes;
        if (!Avx.IsSupported || weights.Columns < FewestClusters || dimensions < FewestFeatures)
            return false;
        Panel.CheckShapes(rows, sums.Length == (long)weights.Columns * dimensions);
        Span<Entry> entries = stackalloc Entry[MostWeightsPerRow * Panel.Height];
        Span<int> ends = stackalloc int[rows / TileRows];
        if (!TryListWeights<T>(weights, entries, ends))
            return false;

        var turned = Panel.Align(stackalloc float[(TileRows * TileFeatures) + Panel.AlignmentSlack]);
        for (int first = 0; first < turnedFeatures; first += TileFeatures)
        {
            int width = Math.Min(TileFeatures, turnedFeatures - first);
            for (int tile = 0, k = 0; tile < ends.Length; tile++)
            {
                Turn(ref values[tile * TileRows, first], width, ref turned[0]);
                for (; k < ends[tile]; k++)
                {
                    var (row, cluster, weight) = entries[k];
                    AddRow(ref turned[row % TileRows * TileFeatures], width, weight, ref sums[(cluster * dimensions) + first]);
                }
            }
        }

        for (int j = turnedFeatures; j < dimensions; j++)
        {
            foreach (var (row, cluster, weight) in entries[..ends[^1]])
                sums[(cluster * dimensions) + j] += (double)weight * values[row, j];
        }

        return true;
    }

    /// <summary>Lists the weights above 0, and notes where those of each tile of rows end. Returns false if there are too many.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static bool TryListWeights<T>(Panel weights, Span<Entry> entries, Span<int> ends) where T : struct, ILanes<T>
    {
        for (int tile = 0, count = 0; tile < ends.Length; ends[tile++] = count)
        {
            for (int c = 0; c < weights.Columns; c++)
            {
                ref float column = ref Unsafe.Add(ref weights.First, ((nint)c * Panel.Height) + (tile * TileRows));
                ulong lanes = 0;
                for (int i = 0; i < TileRows; i += T.Count)
                    lanes |= T.PositiveLanes(T.Load(in column, i)) << i;
                for (; lanes != 0; lanes &= lanes - 1)
                {
                    if (count == entries.Length)
                        return false;
                    int row = BitOperations.TrailingZeroCount(lanes);
                    entries[count++] = new((tile * TileRows) + row, c, Unsafe.Add(ref column, row));
                }
            }
        }

        return ends.Length > 0;
    }

    /// <summary>Copies a tile of a panel so that each row's values are together.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void Turn(ref float columns, nint width, ref float turned)
    {
        for (nint j = 0; j < width; j += Lanes)
        {
            for (nint i = 0; i < TileRows; i += 4)
            {
                // The lower halves hold four rows of the first four columns, and the upper halves those of the next four.
                ref float first = ref Unsafe.Add(ref columns, (j * Panel.Height) + i);
                Vector256<float> a = LoadPair(ref first, 0), b = LoadPair(ref first, 1);
                Vector256<float> c = LoadPair(ref first, 2), d = LoadPair(ref first, 3);
                Vector256<float> abLow = Avx.UnpackLow(a, b), abHigh = Avx.UnpackHigh(a, b);
                Vector256<float> cdLow = Avx.UnpackLow(c, d), cdHigh = Avx.UnpackHigh(c, d);
                ref float target = ref Unsafe.Add(ref turned, (i * TileFeatures) + j);
                Avx.Shuffle(abLow, cdLow, 0x44).StoreUnsafe(ref target);
                Avx.Shuffle(abLow, cdLow, 0xEE).StoreUnsafe(ref target, TileFeatures);
                Avx.Shuffle(abHigh, cdHigh, 0x44).StoreUnsafe(ref target, 2 * TileFeatures);
                Avx.Shuffle(abHigh, cdHigh, 0xEE).StoreUnsafe(ref target, 3 * TileFeatures);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> LoadPair(ref float first, nuint column) => Vector256.Create(
        Vector128.LoadUnsafe(in first, column * Panel.Height), Vector128.LoadUnsafe(in first, (column + 4) * Panel.Height));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(ref float row, nint width, double weight, ref double sums)
    {
        var factor = Vector256.Create(weight);
        for (nuint j = 0; j < (nuint)width; j += 4)
        {
            var value = Avx.ConvertToVector256Double(Vector128.LoadUnsafe(in row, j));
            Vector256.MultiplyAddEstimate(factor, value, Vector256.LoadUnsafe(in sums, j)).StoreUnsafe(ref sums, j);
        }
    }

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Entry(int Row, int Cluster, float Weight);
}
