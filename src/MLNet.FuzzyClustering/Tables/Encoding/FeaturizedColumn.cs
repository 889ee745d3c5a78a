using System.Collections.ObjectModel;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Tables.Encoding;

namespace MLNet.FuzzyClustering;

/// <summary>
/// What <c>FeaturizeTable</c> does with one column, and why. A vector whose slots are treated separately has one of these for each slot.
/// </summary>
public sealed class FeaturizedColumn
{
    internal FeaturizedColumn(
        string name, ColumnTreatment treatment, string reason, double weight = 1,
        NumberScale? number = null, CategorySlots? category = null) =>
        (Name, Treatment, Reason, Weight, Number, CategorySlots) = (name, treatment, reason, weight, number, category);

    /// <summary>The name of the column or of the slot.</summary>
    public string Name { get; }

    /// <summary>How it becomes features.</summary>
    public ColumnTreatment Treatment { get; }

    /// <summary>Why it has that treatment, as a phrase such as "a skewed amount (skewness 2.1, and 0.2 after the logarithm)".</summary>
    public string Reason { get; }

    /// <summary>What its features are multiplied by.</summary>
    public double Weight { get; }

    /// <summary>What is subtracted from a number, after any logarithm. It is NaN if the column has no slot for a single number.</summary>
    public double Offset => Number?.Offset ?? double.NaN;

    /// <summary>What the number is then multiplied by, which includes the weight. It is NaN if <see cref="Offset"/> is.</summary>
    public double Scale => Number?.Factor ?? double.NaN;

    /// <summary>
    /// The values that are told apart, if it is treated as a category. Any others are pooled. Otherwise the list is empty.
    /// </summary>
    public IReadOnlyList<string> Categories => new ReadOnlyCollection<string>(CategorySlots?.Names ?? []);

    /// <summary>The share of the training rows' values that are not among the <see cref="Categories"/>, or 0 if it has none.</summary>
    public double PooledShare => CategorySlots?.Shares.Skip(CategorySlots.Names.Length).Sum() ?? 0;

    /// <summary>The index of its first slot in the output column.</summary>
    public int FirstSlot { get; internal set; }

    /// <summary>The number of its slots, which follow each other. A slot for the number comes before those for the categories.</summary>
    public int NumberOfSlots => VectorSlotNames?.Length ?? ((Number is null ? 0 : 1) + (CategorySlots?.Count ?? 0));

    internal NumberScale? Number { get; }

    internal CategorySlots? CategorySlots { get; }

    /// <summary>The names of the slots of a vector that is treated as a whole, or null for a single field.</summary>
    internal string[]? VectorSlotNames { get; init; }

    internal IEnumerable<string> SlotNames =>
        VectorSlotNames ?? [.. Number is null ? [] : new[] { Name }, .. CategorySlots?.SlotValues.Select(value => $"{Name}={value}") ?? []];

    /// <summary>Returns the name, the treatment and the reason.</summary>
    public override string ToString() => $"{Name}: {Treatment} ({Reason})";

    internal static FeaturizedColumn Read(ModelReader reader, bool isText)
    {
        var (name, treatment, reason) = (reader.ReadString(), reader.ReadEnum<ColumnTreatment>("treatment"), reader.ReadString());
        double weight = reader.ReadDouble(value => value >= 0 && double.IsFinite(value), "weight");
        var number = reader.ReadBoolean() ? NumberScale.Read(reader) : null;
        var category = reader.ReadBoolean() ? CategorySlots.Read(reader, isText) : null;
        string[] vector = reader.ReadArray(item => item.ReadString());
        BinaryFields.Require(
            (!isText || (number is null && vector is [])) && (vector is [] || (number is null && category is null))
                && (treatment == ColumnTreatment.LeftOut) == (number is null && category is null && vector is [])
                && (treatment != ColumnTreatment.Profile || number is not null),
            "it has a column whose parts do not fit together");
        return new(name, treatment, reason, weight, number, category) { VectorSlotNames = vector is [] ? null : vector };
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write(Name);
        writer.Write((byte)Treatment);
        writer.Write(Reason);
        writer.Write(Weight);
        writer.Write(Number is not null);
        Number?.Write(writer);
        writer.Write(CategorySlots is not null);
        CategorySlots?.Write(writer);
        writer.WriteArray(VectorSlotNames ?? [], writer.Write);
    }
}
