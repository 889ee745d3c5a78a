using System.Reflection;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>The kinds of output column. Saved files store a kind by its number, so the numbers must not change.</summary>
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

/// <summary>The kind and the name of one column that a stage adds.</summary>
internal readonly record struct OutputColumn(OutputKind Kind, string Name);

/// <summary>The columns that a fitted stage reads, and those that it adds.</summary>
/// <param name="Features">The name of the feature column.</param>
/// <param name="Outputs">The added columns, in their order.</param>
/// <param name="Substitute">The side column that is read in place of the features, or null.</param>
internal sealed record StageColumns(string Features, OutputColumn[] Outputs, IFeatureSubstitute? Substitute = null)
{
    /// <summary>The names of all the columns that scoring reads.</summary>
    public string[] Inputs => Substitute?.InputNames ?? [Features];

    /// <summary>The column of the upper ends if the features are intervals, and otherwise null.</summary>
    public string? UpperFeatures => Substitute?.UpperColumnName;

    /// <summary>Reads the columns of a saved stage.</summary>
    /// <param name="reader">A reader positioned at the bytes that <see cref="Write"/> wrote.</param>
    /// <param name="substituteType">The type of <see cref="Substitute"/>, which the kind of model decides.</param>
    public static StageColumns Read(ModelReader reader, Type? substituteType)
    {
        const BindingFlags PublicConstructor = BindingFlags.Instance | BindingFlags.Public | BindingFlags.DoNotWrapExceptions;
        string features = reader.ReadString();
        var substitute = substituteType is null
            ? null
            : (IFeatureSubstitute)Activator.CreateInstance(substituteType, PublicConstructor, null, [features, reader], null)!;
        var outputs = new OutputColumn[reader.ReadCount(bytesEach: 2, minimum: 1)];
        foreach (ref var output in outputs.AsSpan())
            output = new((OutputKind)reader.ReadByte(), reader.ReadString());
        BinaryFields.Require(outputs.All(output => Enum.IsDefined(output.Kind)), "it has an unknown kind of column");
        return new(features, outputs, substitute);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Features);
        Substitute?.Write(writer);
        writer.Write(Outputs.Length);
        foreach (var output in Outputs)
        {
            writer.Write((byte)output.Kind);
            writer.Write(output.Name);
        }
    }
}
