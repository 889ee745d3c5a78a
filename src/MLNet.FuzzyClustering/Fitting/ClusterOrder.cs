using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>Numbers the clusters, so that the same solution gets the same labels from any start.</summary>
internal static class ClusterOrder
{
    // Two runs to one solution differ by rounding and by the tolerance. Differences below these shares are ties.
    private const double SameSize = 1e-9;
    private const double SameCoordinate = 1e-3;

    /// <summary>The clusters by falling size. Those of one size go by their first coordinate that differs, lowest first.</summary>
    public static int[] BySize(Matrix centers, NearestCenterStatistics cells)
    {
        int[] order = [.. Enumerable.Range(0, centers.Rows)];
        double extent = Enumerable.Range(0, centers.Values.Length)
            .Max(i => Math.Abs(centers.Values[i] - centers.Values[i % centers.Columns]));
        double total = order.Sum(cells.Weight);

        // Each key in turn splits the runs that are still tied. A comparer with a tolerance would not be transitive.
        List<Range> tied = Split(order, [Range.All], c => -cells.Weight(c), SameSize * total);
        for (int j = 0; j < centers.Columns && tied.Count > 0; j++)
            tied = Split(order, tied, c => centers[c][j], SameCoordinate * extent);
        return order;
    }

    /// <summary>Sorts each run by the key, and gives the shorter runs within which the key does not differ.</summary>
    private static List<Range> Split(int[] order, List<Range> runs, Func<int, double> key, double tolerance)
    {
        List<Range> tied = [];
        foreach (var run in runs)
        {
            var (start, length) = run.GetOffsetAndLength(order.Length);
            order[run].OrderBy(key).ToArray().CopyTo(order, start);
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
