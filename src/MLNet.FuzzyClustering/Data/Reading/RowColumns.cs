using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The columns of a data view that a <see cref="RowRequest"/> names, found in its schema and checked.</summary>
internal sealed class RowColumns
{
    public RowColumns(DataViewSchema schema, RowRequest request)
    {
        SideInputs = Array.ConvertAll(request.Rules.SideColumns ?? [], column => column.FindInputs(schema));
        Features = InputColumns.Features(schema, request.FeatureColumnName);
        Weights = request.WeightColumnName is { } name ? InputColumns.Weights(schema, name) : null;
        Neighbors = request.Rules.Neighborhood is { } neighborhood ? Neighborhood.Find(schema, neighborhood.ColumnName, Features) : null;
        SideLayouts = Array.ConvertAll(request.Rules.SideColumns ?? [], column => column.GetLayout(Dimensions));
        SideLayouts = Neighbors is null ? SideLayouts : [.. SideLayouts, Neighborhood.Gaps];
    }

    public DataViewSchema.Column Features { get; }

    public DataViewSchema.Column? Weights { get; }

    /// <summary>The neighborhood column, or null.</summary>
    public DataViewSchema.Column? Neighbors { get; }

    /// <summary>For each side column, the columns that it is read from.</summary>
    public DataViewSchema.Column[][] SideInputs { get; }

    /// <summary>The layout of each side column. That of the gaps of any neighborhood comes last.</summary>
    public SideColumnLayout[] SideLayouts { get; }

    /// <summary>The number of features.</summary>
    public int Dimensions => InputColumns.FeatureCount(Features);

    /// <summary>Every column that has to be active in a cursor.</summary>
    public DataViewSchema.Column[] All =>
        [Features, .. SideInputs.SelectMany(inputs => inputs), .. new[] { Weights, Neighbors }.OfType<DataViewSchema.Column>()];
}
