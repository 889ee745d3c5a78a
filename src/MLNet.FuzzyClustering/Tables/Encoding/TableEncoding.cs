using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>All that a fitted <c>FeaturizeTable</c> stage knows about turning a row into features, and the layout of those.</summary>
internal sealed class TableEncoding
{
    /// <summary>Numbers the slots of the inputs' encodings, in their order.</summary>
    public TableEncoding(string outputName, NumberDataViewType itemType, bool isSparse, InputEncoding[] inputs)
    {
        (OutputName, ItemType, IsSparse, Inputs) = (outputName, itemType, isSparse, inputs);
        UsedInputs = Array.FindAll(inputs, input => input.IsUsed);
        foreach (var column in Columns)
            (column.FirstSlot, Width) = (Width, Width + column.NumberOfSlots);
        Profile = [.. Columns.Where(column => column.Treatment == ColumnTreatment.Profile)];
        HasTickBox = Columns.Any(column => column.Treatment == ColumnTreatment.TickBox);
    }

    public string OutputName { get; }

    /// <summary>Single or Double.</summary>
    public NumberDataViewType ItemType { get; }

    /// <summary>Whether the output leaves out the zeros of the vectors that are treated as a whole.</summary>
    public bool IsSparse { get; }

    public InputEncoding[] Inputs { get; }

    /// <summary>The inputs that give at least one feature.</summary>
    public InputEncoding[] UsedInputs { get; }

    public IEnumerable<FeaturizedColumn> Columns => Inputs.SelectMany(input => input.Fields);

    /// <summary>The fields that are standardized together within each row.</summary>
    public FeaturizedColumn[] Profile { get; }

    /// <summary>Whether a blank means something in some column, so that a row of nothing but blanks is not missing.</summary>
    public bool HasTickBox { get; }

    /// <summary>The number of features.</summary>
    public int Width { get; }

    public static TableEncoding Read(ModelReader reader)
    {
        var encoding = new TableEncoding(
            reader.ReadString(), reader.ReadBoolean() ? NumberDataViewType.Double : NumberDataViewType.Single, reader.ReadBoolean(),
            reader.ReadArray(InputEncoding.Read));
        BinaryFields.Require(encoding is { Width: > 0, OutputName: not "" }, "it has no output");
        return encoding;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(OutputName);
        writer.Write(ItemType == NumberDataViewType.Double);
        writer.Write(IsSparse);
        writer.WriteArray(Inputs, input => input.Write(writer));
    }
}
