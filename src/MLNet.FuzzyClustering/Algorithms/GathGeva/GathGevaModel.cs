using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="GathGevaTrainer"/> found. In their covariances and proportions, each row is weighted by its membership to
/// the power m.
/// </summary>
[SavedAs("GathGeva")]
public sealed class GathGevaModel : MixtureModel
{
    internal GathGevaModel(EllipticalFit fit, double fuzzifier)
        : base(fit) => Fuzzifier = fuzzifier;

    internal GathGevaModel(ModelReader reader)
        : base(reader) => Fuzzifier = reader.ReadFuzzifier();

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier { get; }

    internal override double AnnotatedFuzzifier => Fuzzifier;

    private protected override MixtureVariant Variant => MixtureVariant.GathGeva(Fuzzifier);

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(Fuzzifier);
    }
}
