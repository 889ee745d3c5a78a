using System.Numerics;
using Parquet.Data;
using Parquet.Schema;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>A field of a Parquet file that holds values, as opposed to other fields.</summary>
/// <param name="Name">Its name, after those of the structures that it is in, as in address.city.</param>
/// <param name="Data">The field.</param>
internal sealed record ParquetField(string Name, DataField Data)
{
    public bool IsList => Data.MaxRepetitionLevel > 0;

    public bool IsNumber => HasNumbers && !IsList;

    public bool IsListOfNumbers => HasNumbers && Data.MaxRepetitionLevel == 1;

    /// <summary>The definition level at which a list has an item, even a missing one.</summary>
    public int ItemLevel =>
        Data.MaxDefinitionLevel - (Data.SchemaElement?.RepetitionType == Parquet.Meta.FieldRepetitionType.OPTIONAL ? 1 : 0);

    private bool HasNumbers => Data is not TimeDataField && (Data.ClrType == typeof(BigDecimal) || Data.ClrType == typeof(BigInteger)
        || Type.GetTypeCode(Data.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal);

    public static ParquetField[] List(ParquetSchema schema) => [.. schema.Fields.SelectMany(field => Flatten(field, field.Name))];

    private static IEnumerable<ParquetField> Flatten(Field field, string name) => field switch
    {
        DataField data => [new(name, data)],
        ListField list => Flatten(list.Item, name),
        MapField map => [.. Flatten(map.Key, $"{name}.key"), .. Flatten(map.Value, $"{name}.value")],
        StructField structure => structure.Fields.SelectMany(member => Flatten(member, $"{name}.{member.Name}")),
        _ => throw new NotSupportedException($"The column {name} has the type {field.SchemaType}."),
    };
}
