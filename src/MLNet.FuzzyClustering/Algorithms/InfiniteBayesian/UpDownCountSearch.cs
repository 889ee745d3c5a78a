using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// The default search of infinite Bayesian fuzzy clustering, which fits every count on the sample. Going up, each count starts from the
/// centers of the count below and one more greedy seed. Going down, each starts from the count above without its least useful center, which
/// repairs a badly placed seed.
/// </summary>
/// <remarks>
/// Each count passes on the centers of its hard c-means fit, not of its fuzzy fit. With many features, fuzzy centers coincide if there are
/// too few of them, and would be a bad start for the next count.
/// </remarks>
internal static class UpDownCountSearch
{
    // This many counts above the best are fitted even if they cannot win, for their scores and as starts for the way down.
    private const int CountsPastBest = 3;

    // How often the largest count has its least useful center replaced with a new seed.
    private const int ReseedsAtLargestCount = 5;

    /// <summary>
    /// Runs one search up from a count of 1 and down again, and offers each fuzzy fit to <paramref name="fits"/>. It goes up until the
    /// maximum count, or until no larger count can win.
    /// </summary>
    public static void Run(BestFitsByCount fits)
    {
        var (posterior, context) = (fits.Posterior, fits.Posterior.Setup.Context);
        var seeder = new GreedySeeder(context.Sample, context.Settings.Clusters, context.Runner);

        // The element at index i is the best hard c-means fit so far of i + 1 clusters.
        List<OptimizationRun<Matrix>> hardFits = [RecordFuzzyFit(FitHard(Matrix.FromRows([posterior.Prior.Mean])))];
        while (hardFits.Count < context.Settings.Clusters && MayWin(hardFits.Count + 1))
            hardFits.Add(RecordFuzzyFit(FitHard(seeder.Extend(hardFits[^1].Parameters, context.Random))));

        // The largest count has no count above it to repair it, so its least useful center is seeded again instead.
        for (int move = 0; move < ReseedsAtLargestCount && hardFits.Count > 1; move++)
            KeepIfBetter(FitHard(seeder.Extend(WithoutLeastUseful(hardFits[^1].Parameters), context.Random)));
        for (int count = hardFits.Count; count > Math.Max(fits.MinimumCount, 2); count--)
            KeepIfBetter(FitHard(WithoutLeastUseful(hardFits[count - 1].Parameters)));

        void KeepIfBetter(OptimizationRun<Matrix> next)
        {
            if (next.Objective < hardFits[next.Parameters.Rows - 1].Objective)
                hardFits[next.Parameters.Rows - 1] = RecordFuzzyFit(next);
        }

        Matrix WithoutLeastUseful(Matrix centers)
        {
            var all = Enumerable.Range(0, centers.Rows);
            return centers.SelectRows(
                [.. all.Except([all.MinBy(NearestCenterStatistics.Compute(centers, context.Sample, context.Runner).RemovalCost)])]);
        }

        OptimizationRun<Matrix> FitHard(Matrix start) =>
            context.RunToRankingTolerance(CenterAlgorithm.Hard(Geometry.Euclidean, start.Rows), start);

        // Fits fuzzy clusters from the centers of a hard fit and records them. It returns the hard fit.
        OptimizationRun<Matrix> RecordFuzzyFit(OptimizationRun<Matrix> start)
        {
            var descent = context.RunToRankingTolerance(posterior.CreateAlgorithm(start.Parameters.Rows), start.Parameters);
            fits.Offer(posterior.CreateFit(descent.Parameters, descent.Objective));
            return start;
        }

        // Whether a count is worth fitting. At a variance of 0 the fits cannot be scored yet, so every count is.
        bool MayWin(int count) => posterior.Variance == 0 || count <= Math.Max(posterior.Lambda, fits.MinimumCount)
            || count <= fits.Best.Centers.Rows + CountsPastBest || posterior.ScoreUpperBound(count) > posterior.Score(fits.Best);
    }
}
