using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Counts;

/// <summary>
/// Warns when the count that a trainer has found probably reflects the limits of its search rather than the data. The trainers that find
/// the count themselves use it.
/// </summary>
internal static class CountWarnings
{
    // A count gets a warning if there are fewer distinct rows than this per cluster, or if it reaches this share of the maximum count.
    private const int LeastDistinctRows = 4;
    private const double NearMaximum = 0.85;

    /// <summary>
    /// Logs at most one warning: that the count is 1, that the clusters have few distinct rows, or that the count is at or near the
    /// maximum. There is none if the options allow only one count.
    /// </summary>
    public static void Warn(
        int count, VariableCountClusteringOptions options, FitContext context, TrainingLog log,
        string adviceForOneCluster, string adviceAtMaximum)
    {
        if (options.MinimumNumberOfClusters == options.MaximumNumberOfClusters)
            return;
        if (count == 1)
        {
            log.Warn(
                DiagnosticCode.OneCluster,
                "Training ended at one cluster. The data may have none, but this method also finds too few where clusters overlap or "
                + "there are many features.",
                $"{adviceForOneCluster} AutoFuzzyCMeans gives a second opinion.");
        }
        else if (context.Sample.FindDistinct(LeastDistinctRows * count, options.CancellationToken).Count is var distinct
            && distinct < LeastDistinctRows * count)
        {
            log.Warn(
                DiagnosticCode.FewDistinctRows,
                $"The {count} clusters have only {distinct} distinct rows among them. Where rows repeat or features are discrete, each "
                + $"value can pass for a cluster.",
                "If that is not wanted, lower MaximumNumberOfClusters.");
        }
        else if (count >= NearMaximum * options.MaximumNumberOfClusters)
        {
            log.Warn(
                DiagnosticCode.CountAtMaximum,
                $"Training ended at {(count < options.MaximumNumberOfClusters ? $"{count} clusters, near " : "")}MaximumNumberOfClusters, "
                + $"which is {options.MaximumNumberOfClusters}, so the data may have more.",
                adviceAtMaximum);
        }
    }
}
