namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>What an output column holds. Saved files know a kind by its number.</summary>
internal enum OutputKind : byte
{
    Membership = 0,
    PredictedLabel = 1,
    Score = 2,
    Noise = 3,
    Typicality = 4,
    LogDensity = 5,
}

internal readonly record struct OutputColumn(OutputKind Kind, string Name);

/// <summary>The name of the column that a fitted stage reads, and the columns that it adds, in their order.</summary>
internal sealed record StageColumns(string Features, OutputColumn[] Outputs)
{
    public static StageColumns Read(BinaryReader reader)
    {
        string features = reader.ReadString();
        var outputs = new OutputColumn[reader.ReadCount(bytesEach: 2, minimum: 1)];
        foreach (ref var output in outputs.AsSpan())
            output = new((OutputKind)reader.ReadByte(), reader.ReadString());
        BinaryFields.Require(outputs.All(output => Enum.IsDefined(output.Kind)), "it has an unknown kind of column");
        return new(features, outputs);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Features);
        writer.Write(Outputs.Length);
        foreach (var output in Outputs)
        {
            writer.Write((byte)output.Kind);
            writer.Write(output.Name);
        }
    }
}
