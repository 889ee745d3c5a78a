using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>Numbers the clusters, so that the same solution gets the same labels from any start.</summary>
internal static class ClusterOrder
{
    // Two runs that reach the same solution still differ by rounding and by the convergence tolerance. So differences below these shares,
    // of the total weight and of the centers' extent, count as ties.
    private const double SizeTolerance = 1e-9;
    private const double CoordinateTolerance = 1e-3;

    /// <summary>
    /// Returns the cluster indices in order of decreasing size, which is the weight of a center's nearest rows. Clusters of equal size are
    /// ordered by the first coordinate in which their centers differ, lowest first.
    /// </summary>
    public static int[] BySize(Matrix centers, NearestCenterStatistics nearestRows)
    {
        int[] order = [.. Enumerable.Range(0, centers.Rows)];
        double extent = Enumerable.Range(0, centers.Values.Length)
            .Max(i => Math.Abs(centers.Values[i] - centers.Values[i % centers.Columns]));
        double total = order.Sum(nearestRows.Weight);

        // Each key in turn sorts the ranges that are still tied. A single comparer with a tolerance would not be transitive.
        List<Range> tied = SortAndFindTies(order, [Range.All], c => -nearestRows.Weight(c), SizeTolerance * total);
        for (int j = 0; j < centers.Columns && tied.Count > 0; j++)
            tied = SortAndFindTies(order, tied, c => centers[c][j], CoordinateTolerance * extent);
        return order;
    }

    /// <summary>
    /// Sorts each range of <paramref name="order"/> by the key, and returns the subranges in which the key is still tied.
    /// </summary>
    private static List<Range> SortAndFindTies(int[] order, List<Range> ranges, Func<int, double> key, double tolerance)
    {
        List<Range> tied = [];
        foreach (var range in ranges)
        {
            var (start, length) = range.GetOffsetAndLength(order.Length);
            order[range].OrderBy(key).ToArray().CopyTo(order, start);
            for (int first = start, i = start + 1; i <= start + length; i++)
            {
                if (i < start + length && key(order[i]) - key(order[i - 1]) <= tolerance)
                    continue;
                if (i - first > 1)
                    tied.Add(first..i);
                first = i;
            }
        }

        return tied;
    }
}
