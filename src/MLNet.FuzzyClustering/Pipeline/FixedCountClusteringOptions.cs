using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;
using static MLNet.FuzzyClustering.Pipeline.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of a trainer that is told how many clusters to find.</summary>
public abstract class FixedCountClusteringOptions : FuzzyClusteringOptions
{
    internal const int DefaultNumberOfClusters = 5;

    private int? _numberOfClusters;

    private protected FixedCountClusteringOptions()
    {
    }

    /// <summary>
    /// From 1 to the number of distinct rows. The default is the number of <see cref="InitialCenters"/> if they are given,
    /// and otherwise 5.
    /// </summary>
    public int NumberOfClusters
    {
        get => _numberOfClusters ?? InitialCenters?.Length ?? DefaultNumberOfClusters;
        set => _numberOfClusters = value;
    }

    /// <summary>
    /// One center for each cluster, in the units of the feature column. Training then makes one run from them, with no restarts,
    /// and the clusters keep their order. The default, null, searches for a start.
    /// </summary>
    public double[][]? InitialCenters { get; set; }

    internal override FuzzyClusteringOptions Copy()
    {
        var copy = (FixedCountClusteringOptions)base.Copy();
        copy.InitialCenters = InitialCenters?.Select(center => center?.ToArray()!).ToArray();
        return copy;
    }

    internal override void Check()
    {
        base.Check();
        if (InitialCenters is { Length: 0 })
            throw BadCenters("is empty. Give one center for each cluster, or null to search for a start.");
        RequireOneOrMore(NumberOfClusters, nameof(NumberOfClusters));
        if (InitialCenters is not { } centers)
            return;

        if (centers.Length != NumberOfClusters)
        {
            throw BadCenters($"has {Text.Count(centers.Length, "center")}, but NumberOfClusters is {NumberOfClusters}. "
                + "Give one center for each cluster, or leave NumberOfClusters unset.");
        }

        for (int c = 0; c < centers.Length; c++)
        {
            if (centers[c] is null)
                throw BadCenters($"has null at [{c}]. Give each center one value for each feature.");
            if (centers[c].Length != centers[0].Length)
            {
                throw BadCenters($"has {Text.Count(centers[c].Length, "value")} at [{c}], but {centers[0].Length} at [0]. "
                    + "Give each center one value for each feature.");
            }

            int bad = Array.FindIndex(centers[c], value => !double.IsFinite(value));
            if (bad >= 0)
                throw BadCenters($"has {Text.Of(centers[c][bad])} at [{c}][{bad}]. Give a finite value.");
        }
    }

    /// <summary>The initial centers, once the width of the feature column is known.</summary>
    internal Matrix? GetInitialCenters(int dimensions)
    {
        if (InitialCenters is not { } centers)
            return null;
        if (centers[0].Length != dimensions)
        {
            throw BadCenters($"has {Text.Count(centers[0].Length, "value")} in each center, but the feature column "
                + $"'{FeatureColumnName}' has {dimensions}. Give each center one value for each feature.");
        }

        return Matrix.FromRows(centers);
    }

    internal static ArgumentException BadCenters(string problem, string option = nameof(InitialCenters)) =>
        new($"{option} {problem}", option);
}
