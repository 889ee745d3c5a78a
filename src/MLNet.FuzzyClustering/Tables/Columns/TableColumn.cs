using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>What the cells of a column hold. Saved files store a kind by its number, so the numbers must not change.</summary>
internal enum CellType : byte
{
    Number = 0,
    Boolean = 1,
    Text = 2,
    Key = 3,
}

/// <summary>
/// A column of a table: a scalar, or a vector of known size. Each value of a row in it is a <em>field</em>, so a scalar column has one
/// field and a vector has one for each slot.
/// </summary>
internal sealed class TableColumn
{
    public const string Role = "input";

    /// <summary>A wider vector is handled as a whole, because a summary of each slot would take too much time and memory.</summary>
    public const int MostFieldsSummarized = 4096;

    private TableColumn(DataViewSchema.Column column, CellType type) => (Column, Type) = (column, type);

    public DataViewSchema.Column Column { get; }

    public CellType Type { get; }

    public string Name => Column.Name;

    public bool IsVector => Column.Type is VectorDataViewType;

    /// <summary>The number of fields.</summary>
    public int Width => (Column.Type as VectorDataViewType)?.Size ?? 1;

    /// <summary>The name of each field: that of a scalar column, or of the slot, or else one such as "Features[3]".</summary>
    public string[] FieldNames
    {
        get => field ??= NameFields();
        private set;
    }

    private string[] KeyNames => field ??= Column.GetTexts(ColumnAnnotations.KeyValues);

    /// <summary>Returns the column, or null if a table cannot have its type.</summary>
    public static TableColumn? TryCreate(DataViewSchema.Column column) =>
        TypeOf(ItemType(column.Type)) is { } type && column.Type is not VectorDataViewType { IsKnownSize: false }
            ? new(column, type)
            : null;

    /// <summary>Returns the column, and throws with the cure if a table cannot have its type.</summary>
    public static TableColumn Create(DataViewSchema.Column column) =>
        TryCreate(column) ?? throw Unsupported(column.Name, column.Type.ToString()!, ItemType(column.Type));

    /// <summary>Throws unless a column that an estimator is told of has a type that a table can have.</summary>
    public static void Check(SchemaShape.Column column)
    {
        if (TypeOf(column.ItemType) is null || column.Kind == SchemaShape.Column.VectorKind.VariableVector)
            throw Unsupported(column.Name, column.DescribeType(), column.ItemType);
    }

    /// <summary>Puts a vector's name before the names of its slots, if any of them is also the name of another column's field.</summary>
    public static void MakeFieldNamesDistinct(IReadOnlyList<TableColumn> columns)
    {
        var uses = columns.SelectMany(column => column.FieldNames).CountBy(name => name).ToDictionary();
        foreach (var vector in columns.Where(column => column.IsVector && column.FieldNames.Any(name => uses[name] > 1)).ToList())
            vector.FieldNames = Array.ConvertAll(vector.FieldNames, slot => $"{vector.Name}.{slot}");
    }

    /// <summary>
    /// Returns the text for a value that <see cref="CellReader"/> gives as a number: a Boolean, a key's name, or the number.
    /// </summary>
    public string NameOf(double value) => Type switch
    {
        CellType.Boolean => value == 0 ? bool.FalseString : bool.TrueString,
        CellType.Key when value <= KeyNames.Length => KeyNames[(int)value - 1],
        _ => MessageFormat.Exact(value),
    };

    private static DataViewType ItemType(DataViewType type) => (type as VectorDataViewType)?.ItemType ?? type;

    private static CellType? TypeOf(DataViewType item) => item switch
    {
        KeyDataViewType => CellType.Key,
        NumberDataViewType => CellType.Number,
        BooleanDataViewType => CellType.Boolean,
        TextDataViewType => CellType.Text,
        _ => null,
    };

    private static Exception Unsupported(string name, string found, DataViewType item) => InputColumns.Mismatch(MessageText.Join(
        $"The column {Mention.Column(name)} is {found}, but must hold numbers, Booleans, text or keys, alone or in a vector of known size.",
        TypeOf(item) is not null ? "State its size with [VectorType(n)] on the property, or in a SchemaDefinition."
        : item is DateTimeDataViewType or DateTimeOffsetDataViewType or TimeSpanDataViewType
            ? "Compute a number from it with Transforms.CustomMapping, such as the days since that date, or leave it out."
        : "Compute numbers from it in an earlier stage, or leave it out."));

    private string[] NameFields()
    {
        if (!IsVector)
            return [Name];
        string[] slots = Column.GetTexts(OutputColumns.SlotNamesAnnotation);
        return slots.Length == Width && !slots.Contains("") && slots.Distinct().Count() == Width
            ? slots
            : [.. Enumerable.Range(0, Width).Select(slot => $"{Name}[{slot}]")];
    }
}
