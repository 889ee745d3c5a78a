using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// Records how a column's cells were read, and how the model was fitted, as annotations of a saved model's input. <c>predict</c> then reads
/// new cells in the same way, and <c>fit --from</c> fits in the same way.
/// </summary>
internal static class InputAnnotations
{
    private const string MissingTexts = "MissingValueTexts", IgnoresCaseKind = "IgnoresCase", FitSettings = "FitSettings";

    public static DataViewSchema.Annotations Of(Column column)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        if (column.Texts?.IgnoresCase == true)
            builder.AddPrimitiveValue(IgnoresCaseKind, BooleanDataViewType.Instance, true);
        return builder.ToAnnotations();
    }

    /// <summary>
    /// Returns a schema whose first column records the table's missing values and the fit's settings, in place of any others.
    /// </summary>
    public static DataViewSchema AddTo(DataViewSchema input, Table table, string[] settings)
    {
        var (schema, first) = (new DataViewSchema.Builder(), new DataViewSchema.Annotations.Builder());
        first.Add(input[0].Annotations, kind => kind is not (MissingTexts or FitSettings));
        foreach (var (kind, texts) in new[] { (MissingTexts, table.Parser.MissingTexts), (FitSettings, settings) })
        {
            if (texts is not [])
            {
                first.Add(
                    kind, new VectorDataViewType(TextDataViewType.Instance, texts.Length),
                    (ref VBuffer<ReadOnlyMemory<char>> value) => value = new(texts.Length, [.. texts.Select(text => text.AsMemory())]));
            }
        }

        foreach (var column in input)
            schema.AddColumn(column.Name, column.Type, column.Index == 0 ? first.ToAnnotations() : column.Annotations);
        return schema.ToSchema();
    }

    /// <summary>Returns what <c>--na</c> named when a model with this input was fitted.</summary>
    public static string[] GetMissingTexts(DataViewSchema input) => GetTexts(input, MissingTexts);

    /// <summary>Returns the settings that <see cref="AddTo"/> recorded, or none if this tool did not save the model.</summary>
    public static string[] GetSettings(DataViewSchema input) => GetTexts(input, FitSettings);

    public static bool IgnoresCase(DataViewSchema.Column input) => input.Annotations.Schema.GetColumnOrNull(IgnoresCaseKind) is not null;

    private static string[] GetTexts(DataViewSchema input, string kind)
    {
        VBuffer<ReadOnlyMemory<char>> texts = default;
        if (input is [var first, ..] && first.Annotations.Schema.GetColumnOrNull(kind) is not null)
            first.Annotations.GetValue(kind, ref texts);
        return [.. texts.DenseValues().Select(text => text.ToString())];
    }
}
