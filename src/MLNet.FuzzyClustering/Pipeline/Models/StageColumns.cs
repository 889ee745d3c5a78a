using System.Reflection;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>The kinds of output column. Saved files store a kind by its number, so the numbers must not change.</summary>
internal enum OutputKind : byte
{
    /// <summary>
    /// The degree of membership in each cluster, in [0, 1]. The degrees sum to 1, unless they are possibilistic or there is a noise
    /// cluster.
    /// </summary>
    Membership = 0,

    /// <summary>The key, from 1, of the cluster with the largest membership, or 0 for a row that cannot be scored.</summary>
    PredictedLabel = 1,

    /// <summary>
    /// The dissimilarity to each cluster, which the model defines. For most it is the squared Euclidean distance in the user's units, but
    /// for Bayesian possibilistic c-means, for example, it is −ln of the membership.
    /// </summary>
    Score = 2,

    /// <summary>
    /// The degree of membership in the noise cluster. For Bayesian possibilistic c-means it is the probability that all the row's degrees
    /// are 0.
    /// </summary>
    Noise = 3,

    /// <summary>The typicality in each cluster, in [0, 1], which possibilistic fuzzy c-means gives besides its memberships.</summary>
    Typicality = 4,

    /// <summary>The natural logarithm of the model's density at the row, for a model that has one, such as a Gaussian mixture.</summary>
    LogDensity = 5,

    /// <summary>Fuzzy EM's expected precise value of each feature, given the row's intervals, in the user's units.</summary>
    ExpectedValue = 6,
}

/// <summary>The kind and the name of one column that a stage adds.</summary>
internal readonly record struct OutputColumn(OutputKind Kind, string Name);

/// <summary>The columns that a fitted stage reads, and those that it adds.</summary>
/// <param name="Features">The name of the feature column.</param>
/// <param name="Outputs">The added columns, in their order.</param>
/// <param name="Substitute">The side column that is read in place of the features, such as fuzzy EM's intervals, or null.</param>
/// <param name="Neighbors">The name of the neighborhood column, or null.</param>
internal sealed record StageColumns(
    string Features, OutputColumn[] Outputs, IFeatureSubstitute? Substitute = null, string? Neighbors = null)
{
    /// <summary>The names of all the columns that scoring reads.</summary>
    public string[] Inputs => Substitute?.InputNames ?? (Neighbors is null ? [Features] : [Features, Neighbors]);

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
        // An output takes at least one byte for its kind and one for the length of its name.
        var outputs = new OutputColumn[reader.ReadCount(bytesEach: 2, minimum: 1)];
        foreach (ref var output in outputs.AsSpan())
            output = new((OutputKind)reader.ReadByte(), reader.ReadString());
        BinaryFields.Require(outputs.All(output => Enum.IsDefined(output.Kind)), "it has an unknown kind of column");
        return new(features, outputs, substitute, reader.FormatVersion > 1 && reader.ReadBoolean() ? reader.ReadString() : null);
    }

    /// <summary>Finds the <see cref="Inputs"/> in a schema, and checks their types.</summary>
    public DataViewSchema.Column[] FindInputs(DataViewSchema schema)
    {
        if (Substitute is not null)
            return Substitute.FindInputs(schema);

        var features = InputColumns.Features(schema, Features);
        return Neighbors is null ? [features] : [features, Neighborhood.Find(schema, Neighbors, features)];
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

        writer.Write(Neighbors is not null);
        if (Neighbors is not null)
            writer.Write(Neighbors);
    }
}
