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

    public static void Run(BestFitsByCount fits)
    {
        var (posterior, context) = (fits.Posterior, fits.Posterior.Setup.Context);
        var seeder = new GreedySeeder(context.Sample, context.Settings.Clusters, context.Runner);
        List<OptimizationRun<Matrix>> hard = [RecordFuzzyFit(FitHard(Matrix.FromRows([posterior.Prior.Mean])))];
        while (hard.Count < context.Settings.Clusters && MayWin(hard.Count + 1))
            hard.Add(RecordFuzzyFit(FitHard(seeder.Extend(hard[^1].Parameters, context.Random))));

        // The largest count has no count above it to repair it, so its least useful center is seeded again instead.
        for (int move = 0; move < ReseedsAtLargestCount && hard.Count > 1; move++)
            KeepIfBetter(FitHard(seeder.Extend(WithoutLeastUseful(hard[^1].Parameters), context.Random)));
        for (int count = hard.Count; count > Math.Max(fits.MinimumCount, 2); count--)
            KeepIfBetter(FitHard(WithoutLeastUseful(hard[count - 1].Parameters)));

        void KeepIfBetter(OptimizationRun<Matrix> next)
        {
            if (next.Objective < hard[next.Parameters.Rows - 1].Objective)
                hard[next.Parameters.Rows - 1] = RecordFuzzyFit(next);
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

        bool MayWin(int count) => posterior.Variance == 0 || count <= Math.Max(posterior.Lambda, fits.MinimumCount)
            || count <= fits.Best.Centers.Rows + CountsPastBest || posterior.ScoreUpperBound(count) > posterior.Score(fits.Best);
    }
}
