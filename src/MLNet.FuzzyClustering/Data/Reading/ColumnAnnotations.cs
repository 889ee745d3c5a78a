using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Reads and writes the annotations of a column. One that is read may be absent, or have an unexpected type.</summary>
internal static class ColumnAnnotations
{
    /// <summary>The kind of annotation that holds the values that a column's keys stand for.</summary>
    public const string KeyValues = "KeyValues";

    /// <summary>Returns an annotation's value, or null if the column has none of that kind and type.</summary>
    public static T? GetAnnotation<T>(this DataViewSchema.Column column, string kind) where T : struct
    {
        if (column.Annotations.Schema.GetColumnOrNull(kind)?.Type.RawType != typeof(T))
            return null;
        T value = default;
        column.Annotations.GetValue(kind, ref value);
        return value;
    }

    /// <summary>
    /// Returns the items of an annotation that is a vector of text, such as the slot names. It is empty if there is none.
    /// </summary>
    public static string[] GetTexts(this DataViewSchema.Column column, string kind) =>
        [.. column.GetAnnotation<VBuffer<ReadOnlyMemory<char>>>(kind)?.DenseValues().Select(text => text.ToString()) ?? []];

    /// <summary>Returns the items of an annotation that is a vector of any type, formatted as text. It is empty if there is none.</summary>
    public static string[] GetValuesAsTexts(this DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind)?.Type is VectorDataViewType vector
            ? typeof(ColumnAnnotations).GetMethod(nameof(FormatValues), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(vector.ItemType.RawType).CreateDelegate<Func<DataViewSchema.Column, string, string[]>>()(column, kind)
            : [];

    /// <summary>Adds an annotation that is a vector of text, such as the slot names.</summary>
    public static void AddTexts(this DataViewSchema.Annotations.Builder builder, string kind, IReadOnlyList<string> texts) => builder.Add(
        kind, new VectorDataViewType(TextDataViewType.Instance, texts.Count),
        (ref VBuffer<ReadOnlyMemory<char>> value) => value = new(texts.Count, [.. texts.Select(text => text.AsMemory())]));

    private static string[] FormatValues<T>(DataViewSchema.Column column, string kind) =>
        [.. column.GetAnnotation<VBuffer<T>>(kind)!.Value.DenseValues().Select(value => FormattableString.Invariant($"{value}"))];
}
