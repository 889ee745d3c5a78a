using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The columns that a trainer reads, and the rules by which their rows are read.</summary>
/// <param name="FeatureColumnName">The name of the feature column.</param>
/// <param name="WeightColumnName">The name of the weight column, or null if the rows are unweighted.</param>
/// <param name="Rules">The trainer's rules for reading rows.</param>
/// <param name="FillValues">
/// The fill values (codes for missing data, such as −999) that an earlier reading found, or null. They are treated as missing if the rules
/// say so, and are never chosen as the origin.
/// </param>
/// <param name="Region">The clusters of the model that is retrained or updated, or null.</param>
internal sealed record RowRequest(
    string FeatureColumnName, string? WeightColumnName, RowRules Rules, FillValue[]? FillValues = null, KnownRegion? Region = null)
    : IPortable
{
    object?[] IPortable.Arguments => [FeatureColumnName, WeightColumnName, Rules, FillValues, Region];

    /// <summary>
    /// Returns whether two requests ask for the same rows. Record equality would compare the arrays of side columns by reference.
    /// </summary>
    public bool IsSameAs(RowRequest other) => (Rules.SideColumns ?? []).SequenceEqual(other.Rules.SideColumns ?? [])
        && this with { Rules = Rules with { SideColumns = other.Rules.SideColumns } } == other;
}
