using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>ComparePartitions</c>. Row weights are read from the first of the two data views.</summary>
public sealed class PartitionComparisonOptions : EvaluationOptions
{
    /// <summary>
    /// The name of the feature column in which the earth mover's distance is measured. It is read from the data that has memberships, or
    /// else from the first data view that has the column. The default, null, selects the column that the model scored, or else "Features".
    /// </summary>
    public string? FeatureColumnName { get; set; }

    /// <summary>
    /// The largest number of pairs of rows that the fuzzy indices use. If the data has more pairs, a sample of this size is used. It must
    /// be 1 or more. The default is 5,000,000, which covers all pairs of 3,162 rows.
    /// </summary>
    public int MaximumNumberOfPairs { get; set; } = 5_000_000;

    private protected override void Check()
    {
        base.Check();
        CheckOptionalName(FeatureColumnName, nameof(FeatureColumnName));
        RequireOneOrMore(MaximumNumberOfPairs, nameof(MaximumNumberOfPairs));
    }
}
