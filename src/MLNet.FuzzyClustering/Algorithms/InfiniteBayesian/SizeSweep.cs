using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// Fits every size on the sample. Going up, each starts from the one below and a greedy seed. Going down, each starts from the one above
/// without its least useful center, which repairs a seed that fell badly.
/// </summary>
/// <remarks>Hard fits are what is handed on. With many features, too few fuzzy centers coincide, and would spoil the next size.</remarks>
internal static class SizeSweep
{
    // Sizes that cannot win are still fitted this far past the best, for their scores and for the way down.
    private const int SizesPastBest = 3;

    private const int MovesAtTop = 5;

    public static void Run(SizeFits fits)
    {
        var (posterior, context) = (fits.Posterior, fits.Posterior.Setup.Context);
        var seeder = new GreedySeeder(context.Sample, context.Settings.Clusters, context.Runner);
        List<OptimizationRun<Matrix>> hard = [Offer(FitHard(Matrix.FromRows([posterior.Prior.Mean])))];
        while (hard.Count < context.Settings.Clusters && MayWin(hard.Count + 1))
            hard.Add(Offer(FitHard(seeder.Extend(hard[^1].Parameters, context.Random))));

        // No size above repairs the largest, so it has its own least useful center seeded again.
        for (int move = 0; move < MovesAtTop && hard.Count > 1; move++)
            Improve(FitHard(seeder.Extend(WithoutLeastUseful(hard[^1].Parameters), context.Random)));
        for (int size = hard.Count; size > Math.Max(fits.Least, 2); size--)
            Improve(FitHard(WithoutLeastUseful(hard[size - 1].Parameters)));

        void Improve(OptimizationRun<Matrix> next)
        {
            if (next.Objective < hard[next.Parameters.Rows - 1].Objective)
                hard[next.Parameters.Rows - 1] = Offer(next);
        }

        Matrix WithoutLeastUseful(Matrix centers)
        {
            var all = Enumerable.Range(0, centers.Rows);
            return centers.SelectRows([.. all.Except([all.MinBy(NearestCenterStatistics.Compute(centers, context.Sample, context.Runner).RemovalCost)])]);
        }

        OptimizationRun<Matrix> FitHard(Matrix start) => context.RunToRankingTolerance(CenterAlgorithm.Hard(Geometry.Euclidean, start.Rows), start);

        OptimizationRun<Matrix> Offer(OptimizationRun<Matrix> start)
        {
            var descent = context.RunToRankingTolerance(posterior.CreateAlgorithm(start.Parameters.Rows), start.Parameters);
            fits.Offer(posterior.Describe(descent.Parameters, descent.Objective));
            return start;
        }

        bool MayWin(int size) => posterior.Variance == 0 || size <= Math.Max(posterior.Lambda, fits.Least)
            || size <= fits.Best.Centers.Rows + SizesPastBest || posterior.Bound(size) > posterior.Score(fits.Best);
    }
}
