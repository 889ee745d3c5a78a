using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>What an output column holds. Saved files know a kind by its number.</summary>
internal enum OutputKind : byte
{
    Membership = 0,
    PredictedLabel = 1,
    Score = 2,
    Noise = 3,
    Typicality = 4,
    LogDensity = 5,
    ExpectedValue = 6,
}

internal readonly record struct OutputColumn(OutputKind Kind, string Name);

/// <summary>The columns that a fitted stage reads, and those that it adds.</summary>
/// <param name="Features">The feature column, which for trapezoids is that of the cores' lower ends.</param>
/// <param name="Outputs">In their order.</param>
/// <param name="Knots">Only for a model that takes trapezoids.</param>
internal sealed record StageColumns(string Features, OutputColumn[] Outputs, KnotColumns? Knots = null)
{
    public string[] Inputs => Knots?.Names ?? [Features];

    /// <summary>The column of the cores' upper ends, unless every core is a point.</summary>
    public string? UpperFeatures => Knots?.CoreUpper is { } name && name != Features ? name : null;

    public static StageColumns Read(BinaryReader reader, bool hasKnots)
    {
        string features = reader.ReadString();
        KnotColumns? knots = hasKnots ? new(reader.ReadString(), features, reader.ReadString(), reader.ReadString()) : null;
        var outputs = new OutputColumn[reader.ReadCount(bytesEach: 2, minimum: 1)];
        foreach (ref var output in outputs.AsSpan())
            output = new((OutputKind)reader.ReadByte(), reader.ReadString());
        BinaryFields.Require(outputs.All(output => Enum.IsDefined(output.Kind)), "it has an unknown kind of column");
        return new(features, outputs, knots);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Features);
        foreach (string name in Knots is null ? [] : new[] { Knots.SupportLower, Knots.CoreUpper, Knots.SupportUpper })
            writer.Write(name);
        writer.Write(Outputs.Length);
        foreach (var output in Outputs)
        {
            writer.Write((byte)output.Kind);
            writer.Write(output.Name);
        }
    }
}
