using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>
/// What a model keeps of its training rows in order to notice drift. It holds no row, and does not grow with their number.
/// </summary>
/// <param name="Scales">The scales that turn a row into its measures.</param>
/// <param name="Measures">The summary of each measure over the training rows, in the order of <see cref="MeasureLayout"/>.</param>
/// <param name="Rows">The number of training rows, less what updates have forgotten.</param>
/// <param name="Weight">Their effective number, in which a row of weight 2 counts twice.</param>
internal sealed record DriftBaseline(DriftScales Scales, MeasureSummary[] Measures, double Rows, double Weight)
{
    private const string Name = "summary for drift";

    public static DriftBaseline Read(ModelReader reader, FuzzyClusteringModel model)
    {
        int ReadSlot()
        {
            int slot = reader.ReadInt32();
            BinaryFields.Require(slot >= 0 && slot < model.NumberOfFeatures, $"its {Name} has an impossible slot");
            return slot;
        }

        double ReadPositive() => reader.ReadDouble(value => value > 0 && double.IsFinite(value), Name);
        float ReadSingle()
        {
            float value = reader.ReadSingle();
            BinaryFields.Require(float.IsFinite(value), $"its {Name} has a value that is not finite");
            return value;
        }

        float ReadAmount() =>
            ReadSingle() is >= 0 and var amount ? amount : throw new InvalidDataException($"its {Name} has a negative amount");
        var scales = new DriftScales(
            reader.ReadBoolean() ? reader.ReadString() : null,
            reader.ReadArray(_ => new FillValue(ReadSlot(), reader.ReadBoolean(), reader.ReadDouble(), 0, 0, 0, true)),
            [.. Enumerable.Range(0, model.NumberOfClusters).Select(_ => ReadPositive())], ReadPositive(), ReadPositive(),
            reader.ReadArray(
                _ => new SlotScale(ReadSlot(), reader.ReadDouble(double.IsFinite, Name), ReadPositive(), ReadSingle(), ReadPositive()),
                minimum: 1));
        var measures = reader.ReadArray(_ => new MeasureSummary(ReadSingle(), ReadAmount(), ReadAmount(), ReadAmount(), ReadAmount()));
        BinaryFields.Require(measures.Length == scales.Layout.Length, $"its {Name} does not match its clusters");
        return new(scales, measures, ReadPositive(), ReadPositive());
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Scales.WeightColumnName is not null);
        if (Scales.WeightColumnName is { } name)
            writer.Write(name);
        writer.WriteArray(Scales.FillValues, fill =>
        {
            writer.Write(fill.Slot);
            writer.Write(fill.IsInAnySlot);
            writer.Write(fill.Value);
        });
        writer.WriteDoubles([.. Scales.Radii, Scales.Limit, Scales.DistanceUnit]);
        writer.WriteArray(Scales.Slots, slot =>
        {
            writer.Write(slot.Slot);
            writer.WriteDoubles([slot.Low, slot.Width]);
            writer.Write(slot.Median);
            writer.Write(slot.OffsetWidth);
        });
        writer.WriteArray(
            Measures, measure => Array.ForEach([measure.Mean, measure.Variance, measure.Rows, measure.Below, measure.Above], writer.Write));
        writer.WriteDoubles([Rows, Weight]);
    }
}

/// <summary>
/// The scales by which rows are measured for drift. They come from the training rows, and updates leave them as they are.
/// </summary>
/// <param name="WeightColumnName">The weight column of training, or null.</param>
/// <param name="FillValues">The codes that training took for missing values.</param>
/// <param name="Radii">The median distance of each cluster's rows from it.</param>
/// <param name="Limit">The multiple of its cluster's radius beyond which a row is unlike the training rows.</param>
/// <param name="DistanceUnit">The median distance of all rows, which is the unit in which mean distances are kept.</param>
/// <param name="Slots">The slots that are watched, in ascending order.</param>
internal sealed record DriftScales(
    string? WeightColumnName, FillValue[] FillValues, double[] Radii, double Limit, double DistanceUnit, SlotScale[] Slots)
{
    public MeasureLayout Layout => new(Radii.Length, Slots.Length);
}

/// <summary>The usual range of one slot, in the user's units.</summary>
/// <param name="Slot">The slot's index.</param>
/// <param name="Low">The lower end of the range that holds nearly all values.</param>
/// <param name="Width">The width of that range, above 0.</param>
/// <param name="Median">The median's place in the range, from 0 to 1.</param>
/// <param name="OffsetWidth">The width of the range about 0 that holds nearly all offsets from the rows' own centers.</param>
internal readonly record struct SlotScale(int Slot, double Low, double Width, float Median, double OffsetWidth);

/// <summary>The summary of one measure over some rows. All its values are 0 if no row has the measure.</summary>
/// <param name="Mean">The weighted mean.</param>
/// <param name="Variance">The variance of one row's measure.</param>
/// <param name="Rows">The number of equally weighted rows that would give as precise a mean (Kish, 1965).</param>
/// <param name="Below">
/// How much lower the mean of fresh rows may be for a reason other than chance, such as that the model was fitted to these rows.
/// </param>
/// <param name="Above">How much higher it may be.</param>
internal readonly record struct MeasureSummary(float Mean, float Variance, float Rows, float Below = 0, float Above = 0);
