using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The numbers of clusters that a sweep tries.</summary>
/// <param name="First">The smallest.</param>
/// <param name="Last">The largest that is tried in any case.</param>
/// <param name="Limit">The largest that is tried while a cluster is still plainly two.</param>
/// <param name="MostPossible">The largest that the data allows.</param>
internal sealed record CountRange(int First, int Last, int Limit, long MostPossible)
{
    /// <summary>The most clusters that are tried unasked.</summary>
    public const int DefaultLimit = 100;

    /// <summary>The counts that are added at a time.</summary>
    public const int Step = 10;

    private const int UsualLast = 20, SmallDataLast = 10;

    /// <param name="options">The user's range.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="distinctRows">How many of them differ, if that is known. It is at least the minimum.</param>
    /// <param name="weight">Their total weight, if that is known.</param>
    public static CountRange Of(ClusterSweepOptions options, long rows, long distinctRows = long.MaxValue, double weight = 0)
    {
        int first = options.MinimumNumberOfClusters;
        long most = Math.Min(rows, distinctRows);
        if ((options.MaximumNumberOfClusters ?? first) is var asked && asked > rows)
        {
            string option = first > rows ? nameof(options.MinimumNumberOfClusters) : nameof(options.MaximumNumberOfClusters);
            throw new InvalidOperationException($"{option} is {(first > rows ? first : asked)}, but the data has only "
                + $"{Text.Count(rows, "row")}. Lower it to at most {rows}, or add data.");
        }

        if (options.MaximumNumberOfClusters is { } given)
            return new(first, (int)Math.Min(given, most), (int)Math.Min(given, most), most);

        // A few heavy rows stand for their repeats, and each may be a cluster.
        if (rows <= ShapeSample.FewRows)
            rows = (long)Math.Clamp(weight, rows, int.MaxValue);

        // Up to √N is the custom. Clusters of fewer than three rows make every index look good.
        long last = Math.Min(Math.Clamp((long)Math.Sqrt(rows), SmallDataLast, UsualLast), rows / 3);
        last = Math.Max(last, Math.Min(first + (Step / 2L), rows / 3));
        last = Math.Clamp(last, first, most);
        return new(first, (int)last, (int)Math.Clamp(Math.Min(rows / 10, DefaultLimit), last, most), most);
    }
}
