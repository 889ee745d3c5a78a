using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The numbers of clusters that a <see cref="Sweep"/> tries.</summary>
/// <param name="First">The smallest count.</param>
/// <param name="Last">The largest count that is always tried. Every count from the first to this one gets a trial.</param>
/// <param name="Limit">The largest count that may be tried, if the data shows signs of more clusters.</param>
/// <param name="MostPossible">
/// The largest count that the data allows, which is its number of rows, or of distinct rows if that is known.
/// </param>
internal sealed record CountRange(int First, int Last, int Limit, long MostPossible)
{
    /// <summary>The largest count that is tried when the user gives no maximum.</summary>
    public const int DefaultLimit = 200;

    // By default Last is √N, kept between SmallDataLast and DefaultLast, and at least FewestCountsAboveFirst above First. The cap of N/3
    // overrides these.
    private const int DefaultLast = 20, SmallDataLast = 10, FewestCountsAboveFirst = 5;

    // Above Last, the search moves in steps of this fraction of the current count.
    private const double StepShare = 0.1;

    /// <summary>Works out the range from the user's options and the size of the data.</summary>
    /// <param name="options">The options, which hold the user's minimum and maximum.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="distinctRows">The number of distinct rows, if it is known. It must be at least the user's minimum.</param>
    /// <param name="weight">The total weight of the rows, if it is known.</param>
    public static CountRange Of(ClusterSweepOptions options, long rows, long distinctRows = long.MaxValue, double weight = 0)
    {
        int first = options.MinimumNumberOfClusters;
        long most = Math.Min(rows, distinctRows);
        if ((options.MaximumNumberOfClusters ?? first) is var asked && asked > rows)
        {
            string option = first > rows ? nameof(options.MinimumNumberOfClusters) : nameof(options.MaximumNumberOfClusters);
            throw Errors.InvalidOperation(
                DiagnosticCode.TooFewRows,
                MessageText.Join(
                    $"{option} is {(first > rows ? first : asked)}, but the data has only {MessageFormat.Count(rows, "row")}.",
                    $"Lower it to at most {rows}, or add data."));
        }

        if (options.MaximumNumberOfClusters is { } given)
            return new(first, (int)Math.Min(given, most), (int)Math.Min(given, most), most);

        // In very small data, a row's weight counts as its number of repeats, so that each row can be a cluster.
        if (rows <= ShapeSample.SmallDataRows)
            rows = (long)Math.Clamp(weight, rows, int.MaxValue);

        // Trying counts up to √N is the usual rule. The cap is N/3, because clusters of fewer than three rows make every index look good.
        long last = Math.Min(Math.Clamp((long)Math.Sqrt(rows), SmallDataLast, DefaultLast), rows / 3);
        last = Math.Max(last, Math.Min((long)first + FewestCountsAboveFirst, rows / 3));
        last = Math.Clamp(last, first, most);
        return new(first, (int)last, (int)Math.Clamp(Math.Min(rows / 10, DefaultLimit), last, most), most);
    }

    /// <summary>Returns the counts to try around one that a <see cref="CountSurvey"/> has found promising.</summary>
    public IEnumerable<int> Around(int count) =>
        new[] { count - Step(count), count - 1, count, count + 1, count + Step(count) }
            .Where(next => next > Last && next <= Limit).Distinct();

    /// <summary>
    /// Returns the next counts to try below and above the best count so far. There are none once both of its neighbors have been tried.
    /// </summary>
    /// <param name="best">The best count so far.</param>
    /// <param name="tried">The counts that have been tried.</param>
    /// <param name="mayGrow">Whether a count above the largest one tried may be returned.</param>
    public IEnumerable<int> NeighborsToTry(int best, IEnumerable<int> tried, bool mayGrow)
    {
        int below = tried.Where(count => count < best).DefaultIfEmpty(best).Max();
        int above = tried.Where(count => count > best).DefaultIfEmpty(mayGrow ? int.MaxValue : best).Min();
        int[] next = [best - Math.Min(Step(best), (best - below) / 2), Math.Min(best + Math.Min(Step(best), (above - best) / 2), Limit)];
        return next.Where(count => count != best);
    }

    private static int Step(int count) => Math.Max((int)(StepShare * count), 1);
}
