using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>ComparePartitions</c>. The weight column is that of the first data.</summary>
public sealed class PartitionComparisonOptions : EvaluationOptions
{
    /// <summary>
    /// The features in which the earth mover's distance is measured, from the data that has memberships, or else from the first
    /// that has the column. The default, null, is the column that the model scored, or else "Features".
    /// </summary>
    public string? FeatureColumnName { get; set; }

    /// <summary>
    /// The fuzzy indices use all pairs of rows up to this many, and a sample of this size above it: 1 or more. The default is
    /// 5,000,000, which is all pairs of 3,162 rows.
    /// </summary>
    public int MaximumNumberOfPairs { get; set; } = 5_000_000;

    private protected override void Check()
    {
        base.Check();
        CheckOptionalName(FeatureColumnName, nameof(FeatureColumnName));
        RequireOneOrMore(MaximumNumberOfPairs, nameof(MaximumNumberOfPairs));
    }
}
