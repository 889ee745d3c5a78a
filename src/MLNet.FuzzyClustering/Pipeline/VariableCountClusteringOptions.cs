using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Pipeline;

namespace MLNet.FuzzyClustering;

/// <summary>The options of a trainer whose own algorithm finds the number of clusters. It skips the rows with NaN.</summary>
public abstract class VariableCountClusteringOptions : FuzzyClusteringOptions
{
    // The searches take time in proportion to the square of the count, or more.
    private const int MostClusters = 10_000;

    // A count is doubtful with fewer distinct rows than this for each cluster, or from this share of the maximum on.
    private const int LeastDistinctRows = 4;
    private const double NearMaximum = 0.85;

    private protected VariableCountClusteringOptions(int maximumNumberOfClusters) => MaximumNumberOfClusters = maximumNumberOfClusters;

    /// <summary>The fewest clusters to end with, from 1 to the number of distinct rows. The default is 1.</summary>
    public int MinimumNumberOfClusters { get; set; } = 1;

    /// <summary>
    /// The most clusters, from the minimum to 10,000. The number of distinct rows limits it too. The default is 50 for infinite Bayesian
    /// fuzzy clustering, and 20 for competitive agglomeration, which starts with so many.
    /// </summary>
    public int MaximumNumberOfClusters { get; set; }

    internal override RowRules RowRules => new(MissingValues: null, IgnoresFillValues: true);

    internal override void Check()
    {
        base.Check();
        OptionCheck.RequireOneOrMore(MinimumNumberOfClusters, nameof(MinimumNumberOfClusters));
        OptionCheck.Require(
            MaximumNumberOfClusters >= MinimumNumberOfClusters && MaximumNumberOfClusters <= MostClusters,
            nameof(MaximumNumberOfClusters), MaximumNumberOfClusters,
            $"Set it to a number from MinimumNumberOfClusters, which is {MinimumNumberOfClusters}, to {MessageFormat.Number(MostClusters)}.");
    }

    /// <summary>Warns of a count that says more about the search than about the data.</summary>
    internal void WarnOfCount(int count, Fitter fitter, TrainingLog log, string cureForOne, string cureForMost)
    {
        if (MinimumNumberOfClusters == MaximumNumberOfClusters)
            return;
        if (count == 1)
        {
            log.Warn("Training ended at one cluster. The data may have none, but this method also finds too few where clusters overlap or "
                + $"there are many features. {cureForOne} AutoFuzzyCMeans gives a second opinion.");
        }
        else if (DistinctRows.Find(fitter.Sample, LeastDistinctRows * count, CancellationToken).Count is var distinct
            && distinct < LeastDistinctRows * count)
        {
            log.Warn($"The {count} clusters have only {distinct} distinct rows among them. Where rows repeat or features are discrete, "
                + "each value can pass for a cluster. If that is not wanted, lower MaximumNumberOfClusters.");
        }
        else if (count >= NearMaximum * MaximumNumberOfClusters)
        {
            log.Warn($"Training ended at {(count < MaximumNumberOfClusters ? $"{count} clusters, near " : "")}MaximumNumberOfClusters, "
                + $"which is {MaximumNumberOfClusters}, so the data may have more. {cureForMost}");
        }
    }
}
