using System.Globalization;
using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The side column of known labels. Its value is the number of the row's class, from 1, or 0 if that is unknown.</summary>
/// <param name="Name">The name of the input column, which holds text or keys.</param>
/// <param name="Classes">The names of the classes, in the order of their numbers.</param>
internal sealed record KnownLabelColumn(string Name, string[] Classes) : ISideColumn
{
    public const string Role = "known label";

    private const string SideName = "KnownLabel";

    /// <summary>Returns the label of a cursor's current row, which is blank if it is unknown, and its key or else 0.</summary>
    private delegate ReadOnlySpan<char> LabelReader(out long key);

    object?[] IPortable.Arguments => [Name, Classes];

    public static void CheckType(string name, string found, bool isTextOrKey)
    {
        if (!isTextOrKey)
        {
            throw InputColumns.Mismatch(MessageText.Join(
                $"The {Role} column '{name}' is {found}, but must hold one text or key for each row.",
                "Convert it with Transforms.Conversion.MapValueToKey, and leave the unknown labels empty or NaN."));
        }
    }

    /// <summary>Reads the labels alone, and returns up to <paramref name="limit"/> classes of the rows that have weight.</summary>
    public static KnownClass[] ReadClasses(IDataView data, string name, string? weightColumnName, int limit, CancellationToken cancellation)
    {
        var labels = Find(data.Schema, name);
        DataViewSchema.Column[] weights = weightColumnName is null ? [] : [InputColumns.Weights(data.Schema, weightColumnName)];
        using var cursor = data.GetRowCursor([labels, .. weights]);
        var (read, readWeight) = (Open(cursor, labels), weights is [var column] ? ColumnReaders.Weights(cursor, column) : () => 1);
        var found = new Dictionary<string, long>().GetAlternateLookup<ReadOnlySpan<char>>();
        while (found.Dictionary.Count < limit && cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (read(out long key) is var label && !label.IsWhiteSpace() && readWeight() > 0)
                found.TryAdd(label, key);
        }

        return KnownClass.InOrder(found.Dictionary.Select(entry => new KnownClass(entry.Key, entry.Value)));
    }

    /// <summary>Returns the class numbers of a block's rows.</summary>
    public static ReadOnlySpan<double> GetLabels(RowBlock block) => block.GetSideColumn(SideName).Column(0);

    /// <summary>Copies the class numbers of a block's rows into a panel of one column, for a vector kernel.</summary>
    public static void CopyLabels(RowBlock block, Panel destination) => Precision.Narrow(GetLabels(block), 1, destination.Values);

    public DataViewSchema.Column[] FindInputs(DataViewSchema schema) => [Find(schema, Name)];

    public SideColumnLayout GetLayout(int dimensions) => new(SideName, Width: 1);

    public SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs)
    {
        var (read, value) = (Open(cursor, inputs[0]), new double[1]);
        var numbers = Classes.Index().ToDictionary(each => each.Item, each => each.Index + 1).GetAlternateLookup<ReadOnlySpan<char>>();
        return () =>
        {
            var label = read(out _);
            value[0] = label.IsWhiteSpace() ? 0
                : numbers.TryGetValue(label, out int number) ? number
                : throw Errors.InvalidOperation(DiagnosticCode.SourceChanged, MessageText.Join(
                    $"The {Role} column '{Name}' has the class '{label.ToString()}', which an earlier reading of it did not have.",
                    "Use a source that gives the same rows each time, such as Data.Cache."));
            return value;
        };
    }

    private static DataViewSchema.Column Find(DataViewSchema schema, string name)
    {
        var column = InputColumns.Find(schema, name, Role);
        CheckType(name, column.Type.ToString()!, column.Type is TextDataViewType or KeyDataViewType);
        return column;
    }

    private static LabelReader Open(DataViewRow cursor, DataViewSchema.Column column) => Type.GetTypeCode(column.Type.RawType) switch
    {
        TypeCode.Byte => OpenKeys<byte>(cursor, column),
        TypeCode.UInt16 => OpenKeys<ushort>(cursor, column),
        TypeCode.UInt32 => OpenKeys<uint>(cursor, column),
        TypeCode.UInt64 => OpenKeys<ulong>(cursor, column),
        _ => OpenText(cursor.GetGetter<ReadOnlyMemory<char>>(column)),
    };

    private static LabelReader OpenText(ValueGetter<ReadOnlyMemory<char>> get)
    {
        ReadOnlyMemory<char> text = default;
        return (out key) =>
        {
            get(ref text);
            key = 0;
            return text.Span;
        };
    }

    /// <summary>Opens a reader of keys. A key is named by the value that it stands for, or else by its number.</summary>
    private static LabelReader OpenKeys<T>(DataViewRow cursor, DataViewSchema.Column column) where T : struct, INumber<T>
    {
        var (get, names) = (cursor.GetGetter<T>(column), column.GetValuesAsTexts(ColumnAnnotations.KeyValues));
        T value = default;
        return (out key) =>
        {
            get(ref value);
            key = long.CreateSaturating(value);
            return key == 0 ? "" : key <= names.Length ? names[key - 1] : key.ToString(CultureInfo.InvariantCulture);
        };
    }
}
