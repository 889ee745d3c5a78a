using MLNet.FuzzyClustering.Algorithms.Shared.Counts;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// Chooses the variance that the model assumes when no β is given. Glenn, Zare and Gader (2015) set β to D, the number of features, which
/// suits clusters of unit variance. So this looks for a variance under which the best count has about that same variance within its
/// clusters.
/// </summary>
internal static class ScaleFreeVariance
{
    // Counts with fewer rows per cluster are not considered, because their remaining variance reflects the search more than the data.
    private const int LeastRowsPerCluster = 5;

    // The floor on the variance, as a share of the largest variance of the centers' prior, which is γ times that of the data.
    private const double LeastShare = 1e-14;

    /// <summary>
    /// Starts at the count with the best BIC for round Gaussians of equal variance. It then moves to the count that scores best under the
    /// present count's variance, until a count recurs. If all clusters of the first count are clearly separate, it stops there: their
    /// variance is not in doubt, and going on could only drift to ever fewer and wider clusters.
    /// </summary>
    /// <returns>The variance in squared working units, and the number of clearly separate groups if it stopped for that reason.</returns>
    public static (double Variance, int? Groups) Choose(BestFitsByCount fits)
    {
        var setup = fits.Posterior.Setup;
        var estimates = fits.All.Where(fit => fit.Centers.Rows <= Math.Max(setup.Rows / LeastRowsPerCluster, fits.MinimumCount))
            .ToDictionary(fit => fit.Centers.Rows, fit => EstimateVariance(fit, fits.Posterior));
        HashSet<int> seen = [];
        int count = estimates.MaxBy(entry => entry.Value.LogEvidence).Key, next;
        if (count > 1
            && SeparatedGroups.Find(fits.All.First(fit => fit.Centers.Rows == count).Centers, leastSize: 0, setup.Context).Count == count)
        {
            return (estimates[count].Variance, count);
        }

        while (seen.Add(count) && (next = fits.WithVariance(estimates[count].Variance).Best.Centers.Rows) > 0
            && estimates.ContainsKey(next))
        {
            count = next;
        }

        return (estimates[count].Variance, null);
    }

    /// <summary>Assigns each row to its nearest center, and models the clusters as round Gaussians of equal variance.</summary>
    /// <returns>
    /// The pooled variance per feature in squared working units, and −BIC / 2 up to a constant, so that larger is better.
    /// </returns>
    private static (double Variance, double LogEvidence) EstimateVariance(CountFit fit, CountPosterior posterior)
    {
        var (setup, context, count, dimensions) = (posterior.Setup, posterior.Setup.Context, fit.Centers.Rows, fit.Centers.Columns);
        var nearestRows = NearestCenterStatistics.Compute(
            NearestCenterStatistics.MoveToMeans(fit.Centers, context.Sample, context.Runner), context.Sample, context.Runner);
        var all = Enumerable.Range(0, count).Where(c => nearestRows.Weight(c) > 0).ToList();
        double weight = all.Sum(nearestRows.Weight), rows = setup.Rows;
        double variance = Math.Max(
            all.Sum(c => nearestRows.Weight(c) * nearestRows.Radius(c) * nearestRows.Radius(c)) / (weight * dimensions),
            Math.Max(LeastShare * posterior.Prior.Variances.Max(), WorkingUnits.ShortestLength * WorkingUnits.ShortestLength));
        double logLikelihoodPerRow = all.Sum(c => nearestRows.Weight(c) / weight * Math.Log(nearestRows.Weight(c) / weight))
            - (dimensions / 2.0 * Math.Log(variance));
        return (variance * rows / Math.Max(rows - count, 1),
            (rows * logLikelihoodPerRow) - (count * (dimensions + 1) / 2.0 * Math.Log(rows)));
    }
}
