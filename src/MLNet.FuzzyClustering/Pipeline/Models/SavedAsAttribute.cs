using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>
/// Gives a model type the name that identifies it in saved files, which must never change. The type must have a constructor that takes a
/// <see cref="ModelReader"/>. Types are found by this attribute, so that loading needs no list of the algorithms. A stage without a model
/// has the attribute itself, and its constructor takes the host environment first.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SavedAsAttribute(string kind) : Attribute
{
    public string Kind { get; } = kind;

    /// <summary>The type of the <see cref="IFeatureSubstitute"/> that the model's stage reads, or null for plain features.</summary>
    public Type? FeatureSubstitute { get; init; }
}
