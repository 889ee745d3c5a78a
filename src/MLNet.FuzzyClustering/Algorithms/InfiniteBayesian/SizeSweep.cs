using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// Fits every size on the sample. Going up, each starts from the one below and a greedy seed. Going down, each starts from the one above
/// without its least useful center, which repairs a seed that fell badly.
/// </summary>
internal static class SizeSweep
{
    // Sizes that cannot win are still fitted this far past the best, for their scores and for the way down.
    private const int SizesPastBest = 3;

    public static void Run(SizeFits fits)
    {
        var (posterior, fitter) = (fits.Posterior, fits.Posterior.Setup.Fitter);
        var seeder = new GreedySeeder(fitter.Sample, fitter.Settings.Clusters, fitter.Runner);
        var centers = Fit(Matrix.FromRows([posterior.Prior.Mean]));
        while (centers.Rows < fitter.Settings.Clusters && MayWin(centers.Rows + 1))
            centers = Fit(seeder.Extend(centers, fitter.Random));

        for (int size = centers.Rows; size > Math.Max(fits.Least, 2); size--)
        {
            var cells = Cells.Survey(fits[size].Centers, fitter.Sample, fitter.Runner);
            int removed = Enumerable.Range(0, size).MinBy(cells.RemovalCost);
            Fit(fits[size].Centers.SelectRows([.. Enumerable.Range(0, size).Where(c => c != removed)]));
        }

        Matrix Fit(Matrix start)
        {
            var descent = fitter.Try(posterior.CreateAlgorithm(start.Rows), start);
            fits.Offer(posterior.Describe(descent.Parameters, descent.Objective));
            return descent.Parameters;
        }

        bool MayWin(int size) => posterior.Variance == 0 || size <= Math.Max(posterior.Lambda, fits.Least)
            || size <= fits.Best.Centers.Rows + SizesPastBest || posterior.Bound(size) > posterior.Score(fits.Best);
    }
}
