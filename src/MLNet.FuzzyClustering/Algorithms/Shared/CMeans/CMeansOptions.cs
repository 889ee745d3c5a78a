using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The options of the trainers that describe each cluster only by its center, and therefore find round clusters.</summary>
public abstract class CMeansOptions : FixedCountClusteringOptions
{
    private protected CMeansOptions()
    {
    }

    /// <summary>What to do with a row in which some features are NaN. The default is <see cref="MissingValueHandling.SkipRow"/>.</summary>
    public MissingValueHandling MissingValues { get; set; }

    internal override RowRules RowRules => new(MissingValues, TakesSparse: true);

    internal override void Check()
    {
        base.Check();
        OptionCheck.CheckEnum(MissingValues, nameof(MissingValues));
    }
}
