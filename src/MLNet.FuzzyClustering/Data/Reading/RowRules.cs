using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>How a trainer takes its rows.</summary>
/// <param name="MissingValues">Null for a trainer that has no such option. It skips the rows with NaN.</param>
/// <param name="ToUnitLength">Whether only a row's direction counts. A row of zeros has none, and is skipped.</param>
/// <param name="Knots">The columns of a trainer that takes trapezoids. It skips only the rows that tell it nothing.</param>
/// <param name="TakesSparse">Whether the trainer needs only Euclidean distances and means, which sparse blocks can give.</param>
/// <param name="IgnoresFillValues">Whether a dominant <see cref="FillValue"/> counts as missing, since it would decide the count.</param>
internal readonly record struct RowRules(
    MissingValueHandling? MissingValues, bool ToUnitLength = false, KnotColumns? Knots = null, bool TakesSparse = false,
    bool IgnoresFillValues = false) : IPortable
{
    object?[] IPortable.Arguments => [MissingValues, ToUnitLength, Knots, TakesSparse, IgnoresFillValues];

    /// <summary>A sparse block cannot hold NaN.</summary>
    public bool MayStaySparse => TakesSparse && MissingValues != MissingValueHandling.UseAvailable;

    /// <summary>What is wrong with the rows that are skipped.</summary>
    public string Fault => Knots is not null ? "only NaN, or a precise value that is infinite,"
        : ToUnitLength ? "NaN or infinite values, or only zeros,"
        : "NaN or infinite values";

    public string Cure => (MissingValues, ToUnitLength) switch
    {
        _ when Knots is not null => "A row has to say something of at least one feature, and only a limit can be infinite.",
        (_, true) => "Fill in NaN with Transforms.ReplaceMissingValues, and correct infinite values. A row of zeros has no direction "
            + "for the cosine distance.",
        (null, _) => "Fill in NaN with Transforms.ReplaceMissingValues, and correct infinite values.",
        (MissingValueHandling.UseAvailable, _) => "Under UseAvailable a row needs at least one value, and none that is infinite.",
        _ => "Fill in NaN with Transforms.ReplaceMissingValues, or set MissingValues to UseAvailable; correct infinite values.",
    };
}
