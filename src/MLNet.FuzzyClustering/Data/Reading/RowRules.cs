using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>How a trainer takes its rows.</summary>
/// <param name="MissingValues">What to do with NaN. It is null for a trainer without that option, which skips such rows.</param>
/// <param name="ToUnitLength">Whether only a row's direction counts. A row of zeros has none, and is skipped.</param>
/// <param name="SideColumns">The further inputs of each row, or null for none. At most one replaces the features.</param>
/// <param name="TakesSparse">Whether the trainer needs only Euclidean distances and means, which sparse blocks can give.</param>
/// <param name="IgnoresFillValues">Whether a dominant <see cref="FillValue"/> counts as missing, since it would decide the count.</param>
internal readonly record struct RowRules(
    MissingValueHandling? MissingValues, bool ToUnitLength = false, ISideColumn[]? SideColumns = null, bool TakesSparse = false,
    bool IgnoresFillValues = false) : IPortable
{
    private const string FillInNaN = "Fill in NaN with Transforms.ReplaceMissingValues, and correct infinite values.";

    object?[] IPortable.Arguments => [MissingValues, ToUnitLength, SideColumns, TakesSparse, IgnoresFillValues];

    /// <summary>Whether the rows may be kept in sparse blocks, which cannot hold NaN.</summary>
    public bool MayStaySparse => TakesSparse && MissingValues != MissingValueHandling.UseAvailable;

    /// <summary>The side column that is read in place of the feature column, or null.</summary>
    public IFeatureSubstitute? FeatureSubstitute => SideColumns?.OfType<IFeatureSubstitute>().SingleOrDefault();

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
