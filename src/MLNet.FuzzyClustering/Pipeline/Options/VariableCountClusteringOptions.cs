using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The options of a trainer whose own algorithm finds the number of clusters. It skips the rows with NaN.</summary>
public abstract class VariableCountClusteringOptions : FuzzyClusteringOptions
{
    // The searches take time in proportion to the square of the count, or more.
    private const int MostClusters = 10_000;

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
}
