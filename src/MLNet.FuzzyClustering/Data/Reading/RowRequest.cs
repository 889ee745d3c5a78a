using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The columns that a trainer reads, and how it takes their rows.</summary>
/// <param name="FeatureColumnName">The features.</param>
/// <param name="WeightColumnName">The weights, or null.</param>
/// <param name="Rules">How the rows are taken.</param>
/// <param name="FillValues">What a first reading has found. They are missing values if the rules say so, and never the origin.</param>
internal sealed record RowRequest(string FeatureColumnName, string? WeightColumnName, RowRules Rules, FillValue[]? FillValues = null)
    : IPortable
{
    object?[] IPortable.Arguments => [FeatureColumnName, WeightColumnName, Rules, FillValues];

    /// <summary>Whether two requests ask for the same rows. Record equality would compare the arrays of side columns by reference.</summary>
    public bool IsSameAs(RowRequest other) => (Rules.SideColumns ?? []).SequenceEqual(other.Rules.SideColumns ?? [])
        && this with { Rules = Rules with { SideColumns = other.Rules.SideColumns } } == other;
}
