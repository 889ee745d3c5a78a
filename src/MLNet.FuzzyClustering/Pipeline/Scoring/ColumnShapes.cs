using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>
/// Creates and checks the columns of a <see cref="SchemaShape"/>, which is all that an estimator knows before it is fitted.
/// </summary>
internal static class ColumnShapes
{
    public static SchemaShape.Column Scalar(string name, DataViewType type, bool isKey, params SchemaShape.Column[] annotations) =>
        new(name, SchemaShape.Column.VectorKind.Scalar, type, isKey, new SchemaShape(annotations));

    public static SchemaShape.Column Vector(string name, DataViewType itemType, params SchemaShape.Column[] annotations) =>
        new(name, SchemaShape.Column.VectorKind.Vector, itemType, isKey: false, new SchemaShape(annotations));

    public static SchemaShape.Column VariableVector(string name, DataViewType itemType) =>
        new(name, SchemaShape.Column.VectorKind.VariableVector, itemType, isKey: false);

    /// <summary>Returns the shape with columns added, which replace any of the same names.</summary>
    public static SchemaShape With(this SchemaShape schema, params SchemaShape.Column[] added) =>
        new(schema.ExceptBy(added.Select(column => column.Name), column => column.Name).Concat(added));

    public static SchemaShape.Column Find(this SchemaShape schema, string name, string role) => schema.Any(column => column.Name == name)
        ? schema.Last(column => column.Name == name)
        : throw InputColumns.NotFound(name, role, schema.Select(column => column.Name));

    /// <summary>Throws unless the name is null, or is that of a column with one number for each row.</summary>
    public static void CheckWeights(this SchemaShape schema, string? name)
    {
        if (name is null)
            return;
        var weights = schema.Find(name, InputColumns.WeightRole);
        InputColumns.CheckWeightType(
            name, weights.DescribeType(),
            weights is { Kind: SchemaShape.Column.VectorKind.Scalar, IsKey: false, ItemType: NumberDataViewType });
    }

    /// <summary>Throws unless the name is null, or is that of a column with one text or key for each row.</summary>
    public static void CheckKnownLabels(this SchemaShape schema, string? name)
    {
        if (name is null)
            return;

        var labels = schema.Find(name, KnownLabelColumn.Role);
        KnownLabelColumn.CheckType(
            name,
            labels.DescribeType(),
            labels is { Kind: SchemaShape.Column.VectorKind.Scalar } and ({ IsKey: true } or { ItemType: TextDataViewType }));
    }

    public static string DescribeType(this SchemaShape.Column column)
    {
        string item = column.IsKey ? $"Key<{column.ItemType}>" : column.ItemType.ToString()!;
        return column.Kind switch
        {
            SchemaShape.Column.VectorKind.Scalar => item,
            SchemaShape.Column.VectorKind.Vector => $"Vector<{item}>",
            _ => $"VarVector<{item}>",
        };
    }
}
