namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Arrays as an <see cref="IDataView"/> with the columns Features, Weight, Label and Known, and the way back.</summary>
internal static class Views
{
    public static IDataView AsSingles(this double[][] rows, double[]? weights = null) =>
        Of(rows.Select((row, i) => new Input<float> { Features = row.ToSingles(), Weight = weights?[i] ?? 1 }), rows[0].Length);

    public static IDataView AsDoubles(this double[][] rows, double[]? weights = null) =>
        Of(rows.Select((row, i) => new Input<double> { Features = row, Weight = weights?[i] ?? 1 }), rows[0].Length);

    public static IDataView AsSingles(this LabeledRows data) => Of(
        data.Rows.Select((row, i) => new Input<float> { Features = row.ToSingles(), Label = data.Classes[i] }), data.Rows[0].Length);

    /// <summary>Doubles with known labels. A row for which the function gives null has none.</summary>
    public static IDataView WithKnown(this double[][] rows, Func<int, string?> known, double[]? weights = null) => Of(
        rows.Select((row, i) => new Input<double> { Features = row, Weight = weights?[i] ?? 1, Known = known(i) ?? "" }), rows[0].Length);

    /// <summary>Doubles that are stored without their zeros.</summary>
    public static IDataView AsSparse(this double[][] rows, double[]? weights = null) => Of(
        rows.Select((row, i) =>
        {
            int[] indices = [.. Enumerable.Range(0, row.Length).Where(j => row[j] != 0)];
            double[] values = Array.ConvertAll(indices, j => row[j]);
            return new SparseInput { Features = new(row.Length, indices.Length, values, indices), Weight = weights?[i] ?? 1 };
        }).ToArray(),
        rows[0].Length);

    public static IDataView Of(IEnumerable<SparseInput> rows, int dimensions)
    {
        var schema = SchemaDefinition.Create(typeof(SparseInput));
        schema["Features"].ColumnType = new VectorDataViewType(NumberDataViewType.Double, dimensions);
        return new MLContext().Data.LoadFromEnumerable(rows, schema);
    }

    /// <summary>A view that enumerates the rows afresh for each cursor.</summary>
    public static IDataView Of<T>(IEnumerable<Input<T>> rows, int dimensions) =>
        new MLContext().Data.LoadFromEnumerable(rows, Schema<T>(dimensions));

    public static SchemaDefinition Schema<T>(int dimensions)
    {
        var schema = SchemaDefinition.Create(typeof(Input<T>));
        schema["Features"].ColumnType = new VectorDataViewType(((VectorDataViewType)schema["Features"].ColumnType).ItemType, dimensions);
        return schema;
    }

    public static float[] ToSingles(this double[] row) => Array.ConvertAll(row, value => (float)value);

    public static double[][] Vectors(this IDataView data, string column) =>
        [.. data.GetColumn<float[]>(column).Select(row => Array.ConvertAll(row, value => (double)value))];

    public static double[][] Memberships(this IDataView scored) => scored.Vectors("Membership");

    public static int[] Labels(this IDataView scored) => [.. scored.GetColumn<uint>("PredictedLabel").Select(label => (int)label)];
}

internal sealed class Input<T>
{
    public T[]? Features { get; set; }

    public double Weight { get; set; } = 1;

    public float Label { get; set; }

    /// <summary>The class of about half the rows of the largest blob of the conformance tests, unless it is set.</summary>
    public string? Known
    {
        get => field ?? (Features is [> 13.5f and < 15f, ..] or [> 13.5 and < 15.0, ..] ? "Largest" : null);
        set;
    }
}

internal sealed class SparseInput
{
    public VBuffer<double> Features { get; set; }

    public double Weight { get; set; } = 1;

    public string? Known { get; set; }
}

internal sealed class Prediction
{
    public float[] Membership { get; set; } = [];

    public uint PredictedLabel { get; set; }

    public float[] Score { get; set; } = [];
}
