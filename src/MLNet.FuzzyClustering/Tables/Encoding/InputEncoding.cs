using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>One input column of a fitted <c>FeaturizeTable</c> stage, with the encoding of its fields.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Type">What its cells held in training.</param>
/// <param name="Width">The number of its fields.</param>
/// <param name="Fields">One encoding for each field, or a single one for a vector that is treated as a whole.</param>
internal sealed record InputEncoding(string Name, CellType Type, int Width, FeaturizedColumn[] Fields)
{
    public bool IsUsed => Fields.Any(encoding => encoding.Treatment != ColumnTreatment.LeftOut);

    public bool IsWholeVector => Fields[0].VectorSlotNames is not null;

    public static InputEncoding Read(ModelReader reader)
    {
        var (name, type, width) = (reader.ReadString(), reader.ReadEnum<CellType>("type of column"), reader.ReadInt32());
        var input = new InputEncoding(name, type, width, reader.ReadArray(item => FeaturizedColumn.Read(item, type == CellType.Text), 1));
        BinaryFields.Require(
            input.Fields.All(encoding => encoding.VectorSlotNames is null)
                ? input.Fields.Length == width || !input.IsUsed
                : input.Fields is [var whole] && whole.NumberOfSlots == width,
            "it has a column whose width does not fit its encoding");
        return input;
    }

    /// <summary>
    /// Finds the column in data that is to be transformed. One numeric type may stand for another, and numbers for Booleans or the reverse.
    /// </summary>
    public DataViewSchema.Column Find(DataViewSchema schema)
    {
        var found = TableColumn.Create(InputColumns.Find(schema, Name, TableColumn.Role));
        static bool IsNumeric(CellType type) => type is CellType.Number or CellType.Boolean;
        if (found.Width == Width && (found.Type == Type || (IsNumeric(found.Type) && IsNumeric(Type))))
        {
            IEnumerable<string> fitted = Fields[0].VectorSlotNames ?? Fields.Select(field => field.Name);
            return Width == 1 || fitted.SequenceEqual(found.FieldNames) || !fitted.ToHashSet().SetEquals(found.FieldNames)
                ? found.Column
                : throw InputColumns.Mismatch(MessageText.Join(
                    $"The column {Mention.Column(Name)} has the slots that FeaturizeTable was fitted to, but in another order.",
                    "Put them in the order that they had in training."));
        }

        string expected = Type == CellType.Text ? "text" : Type == CellType.Boolean ? "Booleans" : $"{Type}s".ToLowerInvariant();
        throw InputColumns.Mismatch(MessageText.Join(
            $"The column {Mention.Column(Name)} is {found.Column.Type}, but FeaturizeTable was fitted to {expected}"
            + $"{(Width > 1 ? $" in a vector of {Width}" : "")}.",
            "Load the column as it was loaded for training."));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Name);
        writer.Write((byte)Type);
        writer.Write(Width);
        writer.WriteArray(Fields, encoding => encoding.Write(writer));
    }
}
