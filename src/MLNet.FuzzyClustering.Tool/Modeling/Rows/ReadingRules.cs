using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// Records how a column's cells were read, as annotations of a saved model's input, so that <c>predict</c> reads new cells in the same way.
/// </summary>
internal static class ReadingRules
{
    private const string MissingTextsAnnotation = "MissingValueTexts", IgnoresCaseAnnotation = "IgnoresCase";

    public static DataViewSchema.Annotations Of(Column column, Table table)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        if (table.Parser.MissingTexts is [_, ..] texts)
        {
            builder.Add(
                MissingTextsAnnotation, new VectorDataViewType(TextDataViewType.Instance, texts.Length),
                (ref VBuffer<ReadOnlyMemory<char>> value) => value = new(texts.Length, [.. texts.Select(text => text.AsMemory())]));
        }

        if (column.Texts?.IgnoresCase == true)
            builder.AddPrimitiveValue(IgnoresCaseAnnotation, BooleanDataViewType.Instance, true);
        return builder.ToAnnotations();
    }

    /// <summary>Returns what <c>--na</c> named when a model with this input was fitted.</summary>
    public static string[] GetMissingTexts(DataViewSchema input)
    {
        VBuffer<ReadOnlyMemory<char>> texts = default;
        if (input is [var first, ..] && first.Annotations.Schema.GetColumnOrNull(MissingTextsAnnotation) is not null)
            first.Annotations.GetValue(MissingTextsAnnotation, ref texts);
        return [.. texts.DenseValues().Select(text => text.ToString())];
    }

    public static bool IgnoresCase(DataViewSchema.Column input) =>
        input.Annotations.Schema.GetColumnOrNull(IgnoresCaseAnnotation) is not null;
}
