using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Papers.FuzzyEM;

/// <summary>A row of trapezoids as ML.NET takes it, with a column for each knot.</summary>
internal sealed class FuzzyRow(Trapezoid[] values, string label)
{
    public double[] A { get; } = Array.ConvertAll(values, value => value.SupportLower);

    public double[] B { get; } = Array.ConvertAll(values, value => value.CoreLower);

    public double[] C { get; } = Array.ConvertAll(values, value => value.CoreUpper);

    public double[] D { get; } = Array.ConvertAll(values, value => value.SupportUpper);

    public double[] Midpoints { get; } = Array.ConvertAll(values, value => (value.CoreLower + value.CoreUpper) / 2);

    public string Label { get; } = label;

    public static FuzzyEMTrainer.Options Options(int clusters) => new()
    {
        SupportLowerColumnName = nameof(A),
        CoreLowerColumnName = nameof(B),
        CoreUpperColumnName = nameof(C),
        SupportUpperColumnName = nameof(D),
        NumberOfClusters = clusters,
    };

    public static IDataView Load(MLContext ml, FuzzyRow[] rows)
    {
        var schema = SchemaDefinition.Create(typeof(FuzzyRow), SchemaDefinition.Direction.Read);
        foreach (var column in schema.Where(column => column.ColumnType is VectorDataViewType))
            column.ColumnType = new VectorDataViewType(NumberDataViewType.Double, rows[0].A.Length);
        return ml.Data.LoadFromEnumerable(rows, schema);
    }

    /// <summary>The agreement of a stage's labels with the rows' own.</summary>
    public static PartitionComparison Compare(MLContext ml, ITransformer stage, IDataView data) =>
        ml.Clustering.ComparePartitions(stage.Transform(data), "PredictedLabel", data, nameof(Label));
}
