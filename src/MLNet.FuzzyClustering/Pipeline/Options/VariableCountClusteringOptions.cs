using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The options of a trainer whose own algorithm finds the number of clusters. Such a trainer skips rows that contain NaN.
/// </summary>
public abstract class VariableCountClusteringOptions : FuzzyClusteringOptions
{
    // The count is limited because the time of these algorithms grows with its square, or faster.
    private const int MostClusters = 10_000;

    private protected VariableCountClusteringOptions(int maximumNumberOfClusters) => MaximumNumberOfClusters = maximumNumberOfClusters;

    /// <summary>The minimum number of clusters in the result, from 1 to the number of distinct rows. The default is 1.</summary>
    public int MinimumNumberOfClusters { get; set; } = 1;

    /// <summary>
    /// The maximum number of clusters, from <see cref="MinimumNumberOfClusters"/> to 10,000. The number of distinct rows limits it too. The
    /// default is 50 for infinite Bayesian fuzzy clustering, and 20 for competitive agglomeration, which starts with this many clusters.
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
            $"Set it to a number from MinimumNumberOfClusters, which is {MinimumNumberOfClusters}, "
            + $"to {MessageFormat.Number(MostClusters)}.");
    }

    internal override void ContinueFrom(PreviousModel previous)
    {
        if (previous.IsUpdate)
            throw previous.CannotUpdate("this trainer needs all the rows to find their count, although FuzzyCMeans can update its centers");
        base.ContinueFrom(previous);
    }
}
