using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The options of the trainers that describe each cluster only by its center, and therefore find round clusters.</summary>
public abstract class CMeansOptions : FixedCountClusteringOptions
{
    private MissingValueHandling? _missingValues;

    private protected CMeansOptions()
    {
    }

    /// <summary>
    /// What to do with a row in which some features are NaN. The default is <see cref="MissingValueHandling.SkipRow"/>, except that it is
    /// <see cref="MissingValueHandling.UseAvailable"/> for the dense output of <c>FeaturizeTable</c> under any distance but the cosine.
    /// </summary>
    public MissingValueHandling MissingValues
    {
        get => _missingValues ?? MissingValueHandling.SkipRow;
        set => _missingValues = value;
    }

    internal override RowRules RowRules => new(MissingValues, TakesSparse: true);

    internal override void PreferAvailableValues()
    {
        if (!RowRules.ToUnitLength)
            _missingValues ??= MissingValueHandling.UseAvailable;
    }

    internal override void ContinueFrom(PreviousModel previous)
    {
        base.ContinueFrom(previous);
        _missingValues ??= ((CMeansModel)previous.Model).MissingValues;
    }

    internal override void Check()
    {
        base.Check();
        OptionCheck.CheckEnum(MissingValues, nameof(MissingValues));
    }
}
