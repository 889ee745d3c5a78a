using Microsoft.ML;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The four columns that hold a trapezoid for each feature. One column may serve for several knots.</summary>
internal sealed record KnotColumns(string SupportLower, string CoreLower, string CoreUpper, string SupportUpper) : IPortable
{
    object?[] IPortable.Arguments => [.. Names];

    public string[] Names => [SupportLower, CoreLower, CoreUpper, SupportUpper];

    /// <summary>The four columns in their order, which are checked to be vectors of one size.</summary>
    public DataViewSchema.Column[] Find(DataViewSchema schema)
    {
        var columns = Array.ConvertAll(Names, name => InputColumns.Features(schema, name, isKnot: true));
        var (shortest, longest) = (columns.MinBy(InputColumns.FeatureCount), columns.MaxBy(InputColumns.FeatureCount));
        var (least, most) = (InputColumns.FeatureCount(shortest), InputColumns.FeatureCount(longest));
        return least == most ? columns : throw InputColumns.Mismatch(
            $"The feature column '{longest.Name}' has a size of {most}, but '{shortest.Name}' has a size of {least}, so from row 0 on "
            + $"feature {least} (both counted from 0) lacks a knot. Give every column the same features, in the same order.");
    }
}
