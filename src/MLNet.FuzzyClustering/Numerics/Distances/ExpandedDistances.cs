using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Computes squared Euclidean distances as ‖x‖² + ‖v‖² − 2 x·v, which takes half the arithmetic of differences. That form cancels where a
/// row and a point lie close together and far from the origin, so those distances are computed again from differences.
/// </summary>
internal static class ExpandedDistances
{
    // With fewer features or points, the lengths and the check cost as much as is saved.
    private const int FewestFeatures = 64, FewestPoints = 16;

    // A distance below this share of ‖x‖² + ‖v‖² has lost more than three bits.
    private const float LeastShare = 1f / 8;

    // The first rows of a block show whether its clusters are so tight that differences are faster for the rest.
    private const int TrialRows = 2 * Panel.RowStep;

    public static bool Suits(PackedPoints points) => points.Dimensions >= FewestFeatures && points.Count >= FewestPoints;

    /// <summary>Writes the distances of the first <paramref name="rows"/> rows, which have no missing values.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public static void Compute<T>(Panel values, int rows, PackedPoints points, Panel distances) where T : struct, ILanes<T>
    {
        PairRange trial = new(0, Math.Min(TrialRows, rows), 0, points.PaddedCount), rest = new(trial.EndRow, rows, 0, points.PaddedCount);
        if (Expand<T>(values, trial, points, distances) < 0.5)
            Expand<T>(values, rest, points, distances);
        else
            PanelDistances.ComputeSquared<T>(values, rest, points, distances);
    }

    /// <summary>Computes the distances of some rows to all the points, and returns the share that it had to compute again.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static double Expand<T>(Panel values, PairRange range, PackedPoints points, Panel distances) where T : struct, ILanes<T>
    {
        PanelDistances.ComputeProducts<T>(values, range, points, distances);
        var (tiles, repeated) = (0, 0);
        Span<float> lengths = stackalloc float[Panel.RowStep];
        for (int i = range.FirstRow; i < range.EndRow; i += Panel.RowStep)
        {
            MeasureRows<T>(values, i, lengths);
            for (int c = 0; c < points.PaddedCount; c += PackedPoints.GroupSize, tiles++)
            {
                if (TryConvert<T>(lengths, points.SquaredLengths.AsSpan(c, PackedPoints.GroupSize), ref distances[i, c]))
                    continue;
                PanelDistances.ComputeSquared<T>(values, new(i, i + Panel.RowStep, c, c + PackedPoints.GroupSize), points, distances);
                repeated++;
            }
        }

        return (double)repeated / tiles;
    }

    /// <summary>Writes the squared lengths of the rows from <paramref name="first"/> on.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void MeasureRows<T>(Panel values, int first, Span<float> lengths) where T : struct, ILanes<T>
    {
        for (int i = 0; i < lengths.Length; i += 2 * T.Count)
        {
            ref float x = ref values[first + i, 0];
            T a = default, b = default;
            for (nint at = 0, end = (nint)values.Columns * Panel.Height; at < end; at += Panel.Height)
            {
                T u = T.Load(in x, at), v = T.Load(in x, at + T.Count);
                (a, b) = (T.MultiplyAdd(u, u, a), T.MultiplyAdd(v, v, b));
            }

            a.Store(ref lengths[i], 0);
            b.Store(ref lengths[i], T.Count);
        }
    }

    /// <summary>Turns the products of some rows and points into distances. Returns false if any of them has cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryConvert<T>(ReadOnlySpan<float> rowLengths, ReadOnlySpan<float> pointLengths, ref float products)
        where T : struct, ILanes<T>
    {
        T shortfall = default;
        for (int c = 0; c < pointLengths.Length; c++)
        {
            for (int i = 0; i < rowLengths.Length; i += T.Count)
            {
                T lengths = T.Load(in rowLengths[i], 0) + T.Create(pointLengths[c]);
                T distance = T.MultiplyAdd(T.Create(-2), T.Load(in products, (c * Panel.Height) + i), lengths);
                distance.Store(ref products, (c * Panel.Height) + i);
                shortfall = T.Max(shortfall, (T.Create(LeastShare) * lengths) - distance);
            }
        }

        return T.PositiveLanes(shortfall) == 0;
    }
}
