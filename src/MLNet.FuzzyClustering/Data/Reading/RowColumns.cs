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
        SideLayouts = Array.ConvertAll(request.Rules.SideColumns ?? [], column => column.GetLayout(Dimensions));
    }

    public DataViewSchema.Column Features { get; }

    public DataViewSchema.Column? Weights { get; }

    /// <summary>For each side column, the columns that it is read from.</summary>
    public DataViewSchema.Column[][] SideInputs { get; }

    public SideColumnLayout[] SideLayouts { get; }

    /// <summary>The number of features.</summary>
    public int Dimensions => InputColumns.FeatureCount(Features);

    /// <summary>Every column that has to be active in a cursor.</summary>
    public DataViewSchema.Column[] All =>
        [Features, .. SideInputs.SelectMany(inputs => inputs), .. Weights is { } weights ? [weights] : (DataViewSchema.Column[])[]];
}
