using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The numbers of clusters that a sweep tries.</summary>
/// <param name="First">The smallest.</param>
/// <param name="Last">The largest that is tried in any case.</param>
/// <param name="Limit">The largest that is tried if the data shows that it has more clusters.</param>
/// <param name="MostPossible">The largest that the data allows.</param>
internal sealed record CountRange(int First, int Last, int Limit, long MostPossible)
{
    /// <summary>The most clusters that are tried unasked.</summary>
    public const int DefaultLimit = 200;

    private const int UsualLast = 20, SmallDataLast = 10, FewestFurtherCounts = 5;

    // Beyond the last count, the search moves by this share of a count at a time.
    private const double StepShare = 0.1;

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
            throw Errors.InvalidOperation(
                DiagnosticCode.TooFewRows,
                $"{option} is {(first > rows ? first : asked)}, but the data has only "
                + $"{MessageFormat.Count(rows, "row")}. Lower it to at most {rows}, or add data.");
        }

        if (options.MaximumNumberOfClusters is { } given)
            return new(first, (int)Math.Min(given, most), (int)Math.Min(given, most), most);

        // A few heavy rows stand for their repeats, and each may be a cluster.
        if (rows <= ShapeSample.FewRows)
            rows = (long)Math.Clamp(weight, rows, int.MaxValue);

        // Up to √N is the custom. Clusters of fewer than three rows make every index look good.
        long last = Math.Min(Math.Clamp((long)Math.Sqrt(rows), SmallDataLast, UsualLast), rows / 3);
        last = Math.Max(last, Math.Min((long)first + FewestFurtherCounts, rows / 3));
        last = Math.Clamp(last, first, most);
        return new(first, (int)last, (int)Math.Clamp(Math.Min(rows / 10, DefaultLimit), last, most), most);
    }

    /// <summary>The counts to try around one that a <see cref="CountSurvey"/> has found promising.</summary>
    public IEnumerable<int> Around(int count) =>
        new[] { count - Step(count), count - 1, count, count + 1, count + Step(count) }
            .Where(next => next > Last && next <= Limit).Distinct();

    /// <summary>The counts to try on either side of the best so far. There are none once both its neighbors have been tried.</summary>
    /// <param name="best">The best count.</param>
    /// <param name="tried">The counts so far.</param>
    /// <param name="mayGrow">Whether to go beyond the largest of them.</param>
    public IEnumerable<int> Beside(int best, IEnumerable<int> tried, bool mayGrow)
    {
        int below = tried.Where(count => count < best).DefaultIfEmpty(best).Max();
        int above = tried.Where(count => count > best).DefaultIfEmpty(mayGrow ? int.MaxValue : best).Min();
        int[] next = [best - Math.Min(Step(best), (best - below) / 2), Math.Min(best + Math.Min(Step(best), (above - best) / 2), Limit)];
        return next.Where(count => count != best);
    }

    private static int Step(int count) => Math.Max((int)(StepShare * count), 1);
}
