using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>DescribeClusters</c>.</summary>
public sealed class ClusterDescriptionOptions : EvaluationOptions
{
    private const int MostExamples = 1000;

    /// <summary>
    /// The columns to describe. The default, null, takes every column of the data's source that holds numbers, Booleans, text or keys.
    /// </summary>
    public IReadOnlyList<string>? ColumnNames { get; set; }

    /// <summary>
    /// The column of memberships, or a key column of labels. The default, null, takes "Membership", or else "PredictedLabel", which is what
    /// <c>KMeans</c> gives.
    /// </summary>
    public string? MembershipColumnName { get; set; }

    /// <summary>The membership from which a row belongs to its cluster's core, above 0 and at most 1. The default is 0.7.</summary>
    public double CoreThreshold { get; set; } = 0.7;

    /// <summary>
    /// How many typical rows, and how many ambiguous ones, are listed for each cluster, from 0 to 1,000. The default is 5.
    /// </summary>
    public int NumberOfExampleRows { get; set; } = 5;

    private protected override void Check()
    {
        base.Check();
        ColumnNames = ColumnNames is null ? null : [.. ColumnNames.Distinct()];
        foreach (string name in ColumnNames ?? [])
            CheckName(name, nameof(ColumnNames));
        CheckOptionalName(MembershipColumnName, nameof(MembershipColumnName));
        Require(CoreThreshold is > 0 and <= 1, nameof(CoreThreshold), CoreThreshold, "Set it to a membership above 0 and at most 1.");
        Require(
            NumberOfExampleRows is >= 0 and <= MostExamples, nameof(NumberOfExampleRows), NumberOfExampleRows,
            $"Set it to a number from 0 to {MostExamples}.");
    }
}
