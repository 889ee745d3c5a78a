using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>A trainer's requirements for how its rows are read, filtered and stored.</summary>
/// <param name="MissingValues">What to do with NaN. It is null for a trainer without that option, which skips such rows.</param>
/// <param name="ToUnitLength">
/// Whether rows are scaled to unit length, because only their direction counts. A row of zeros has no direction, and is skipped.
/// </param>
/// <param name="SideColumns">The extra inputs of each row, or null for none. At most one replaces the features.</param>
/// <param name="TakesSparse">Whether the trainer needs only Euclidean distances and means, which sparse blocks support.</param>
/// <param name="IgnoresFillValues">
/// Whether a <see cref="FillValue"/> that is safe to treat as missing is treated so. Trainers that find the number of clusters set this,
/// because such a value would otherwise decide that number.
/// </param>
/// <param name="Neighborhood">The column that is blended with the features, or null. It rules out sparse rows.</param>
internal readonly record struct RowRules(
    MissingValueHandling? MissingValues, bool ToUnitLength = false, ISideColumn[]? SideColumns = null, bool TakesSparse = false,
    bool IgnoresFillValues = false,
    Neighborhood? Neighborhood = null) : IPortable
{
    private const string FillInNaN =
        "Fill in NaN with Transforms.ReplaceMissingValues or with FillAll in FeaturizeTable, and correct infinite values.";

    object?[] IPortable.Arguments => [MissingValues, ToUnitLength, SideColumns, TakesSparse, IgnoresFillValues, Neighborhood];

    /// <summary>Whether the rows may be kept in sparse blocks, which cannot hold NaN.</summary>
    public bool MayStaySparse => TakesSparse && MissingValues != MissingValueHandling.UseAvailable && Neighborhood is null;

    /// <summary>The side column that marks the features as precomputed distances, or null.</summary>
    public DistanceMatrixColumn? DistanceMatrix => SideColumns?.OfType<DistanceMatrixColumn>().FirstOrDefault();

    /// <summary>The side column that is read in place of the feature column, such as fuzzy EM's intervals, or null.</summary>
    public IFeatureSubstitute? FeatureSubstitute => SideColumns?.OfType<IFeatureSubstitute>().SingleOrDefault();

    /// <summary>The wording of the messages about rows that these rules skip.</summary>
    public UnusableInputWording Wording => FeatureSubstitute?.Wording ?? new(
        ToUnitLength ? "NaN or infinite values, or only zeros," : "NaN or infinite values",
        (MissingValues, ToUnitLength) switch
        {
            (_, true) => $"{MessageText.Advice(FillInNaN)} A row of zeros has no direction for the cosine distance.",
            (null, _) => MessageText.Advice(FillInNaN),
            (MissingValueHandling.UseAvailable, _) => "Under UseAvailable a row needs at least one value, and none that is infinite.",
            _ => MessageText.Advice(
                "Fill in NaN with Transforms.ReplaceMissingValues, or set MissingValues to UseAvailable; correct infinite values."),
        });
}
