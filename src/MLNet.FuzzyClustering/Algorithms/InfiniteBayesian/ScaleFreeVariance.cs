using MLNet.FuzzyClustering.Algorithms.Shared.Counts;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// The paper's β = D suits clusters of unit variance. This finds the variance to measure the data in: one whose best size has about
/// that variance within its clusters.
/// </summary>
internal static class ScaleFreeVariance
{
    // With fewer rows for each cluster, the variance that is left says more of the search than of the data.
    private const int LeastRowsPerCluster = 5;

    // The least variance, as a share of the data's largest.
    private const double LeastShare = 1e-14;

    /// <summary>
    /// Starts at the size with the best BIC of round Gaussians of one variance, and goes on until a size recurs. If the first has clear
    /// space between all its clusters, their variance is in no doubt, and going on could only drift to ever fewer and wider ones.
    /// </summary>
    /// <returns>The variance, and the number of such plain groups if there are any.</returns>
    public static (double Variance, int? Groups) Choose(SizeFits fits)
    {
        var setup = fits.Posterior.Setup;
        var cells = fits.All.Where(fit => fit.Centers.Rows <= Math.Max(setup.Rows / LeastRowsPerCluster, fits.Least))
            .ToDictionary(fit => fit.Centers.Rows, fit => EstimateVariance(fit, fits.Posterior));
        HashSet<int> seen = [];
        int size = cells.MaxBy(entry => entry.Value.Evidence).Key, next;
        if (size > 1 && Islands.Find(fits.All.First(fit => fit.Centers.Rows == size).Centers, leastSize: 0, setup.Context).Count == size)
            return (cells[size].Variance, size);
        while (seen.Add(size) && (next = fits.Under(cells[size].Variance).Best.Centers.Rows) > 0 && cells.ContainsKey(next))
            size = next;
        return (cells[size].Variance, null);
    }

    private static (double Variance, double Evidence) EstimateVariance(SizeFit fit, CountPosterior posterior)
    {
        var (setup, context, count, dimensions) = (posterior.Setup, posterior.Setup.Context, fit.Centers.Rows, fit.Centers.Columns);
        var cells = NearestCenterStatistics.Compute(NearestCenterStatistics.MoveToMeans(fit.Centers, context.Sample, context.Runner), context.Sample, context.Runner);
        var all = Enumerable.Range(0, count).Where(c => cells.Weight(c) > 0).ToList();
        double weight = all.Sum(cells.Weight), rows = setup.Rows;
        double variance = Math.Max(
            all.Sum(c => cells.Weight(c) * cells.Radius(c) * cells.Radius(c)) / (weight * dimensions),
            Math.Max(LeastShare * posterior.Prior.Variances.Max(), WorkingUnits.ShortestLength * WorkingUnits.ShortestLength));
        double perRow = all.Sum(c => cells.Weight(c) / weight * Math.Log(cells.Weight(c) / weight)) - (dimensions / 2.0 * Math.Log(variance));
        return (variance * rows / Math.Max(rows - count, 1), (rows * perRow) - (count * (dimensions + 1) / 2.0 * Math.Log(rows)));
    }
}
