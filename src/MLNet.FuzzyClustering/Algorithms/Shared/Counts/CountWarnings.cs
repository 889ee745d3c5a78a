using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Counts;

/// <summary>Warns of a number of clusters that says more about a trainer's search than about the data.</summary>
internal static class CountWarnings
{
    // A count is doubtful with fewer distinct rows than this for each cluster, or from this share of the maximum on.
    private const int LeastDistinctRows = 4;
    private const double NearMaximum = 0.85;

    public static void Warn(
        int count, VariableCountClusteringOptions options, FitContext context, TrainingLog log, string cureForOne, string cureForMost)
    {
        if (options.MinimumNumberOfClusters == options.MaximumNumberOfClusters)
            return;
        if (count == 1)
        {
            log.Warn(
                DiagnosticCode.OneCluster,
                "Training ended at one cluster. The data may have none, but this method also finds too few where clusters overlap or "
                + "there are many features.",
                $"{cureForOne} AutoFuzzyCMeans gives a second opinion.");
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
                cureForMost);
        }
    }
}
