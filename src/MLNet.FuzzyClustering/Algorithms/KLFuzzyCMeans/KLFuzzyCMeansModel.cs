using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The clusters that <see cref="KLFuzzyCMeansTrainer"/> found.</summary>
[SavedAs("KLFuzzyCMeans")]
public sealed class KLFuzzyCMeansModel : MixtureModel
{
    internal KLFuzzyCMeansModel(EllipticalFit fit, double lambda)
        : base(fit) => Lambda = lambda;

    internal KLFuzzyCMeansModel(ModelReader reader)
        : base(reader) => Lambda = reader.ReadDouble(lambda => lambda == 0 || OptionCheck.IsPositive(lambda), "lambda");

    /// <summary>The λ that the model scores with. It is the requested value, unless the iterations ran out during annealing.</summary>
    public double Lambda { get; }

    /// <summary>The noise cluster's share of the training rows, or null if the model has no noise cluster.</summary>
    public double? NoiseProportion => HasNoise ? AllProportions[^1] : null;

    /// <summary>The noise cluster's mean in the units of the feature column, or null if the model has none.</summary>
    public IReadOnlyList<double>? NoiseCenter => Shapes.NoiseCenter?.AsReadOnly();

    /// <summary>
    /// The noise cluster's covariance (features x features) in the squared units of the feature column, or null if the model has none.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? NoiseCovariance => HasNoise ? Shapes.GetCovarianceView(NumberOfClusters) : null;

    private protected override MixtureVariant Variant => MixtureVariant.KullbackLeibler(Lambda);

    /// <inheritdoc cref="FuzzyCMeansModel.GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<float> features) => ReadNoiseAndDispose(Score(features));

    /// <inheritdoc cref="FuzzyCMeansModel.GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<double> features) => ReadNoiseAndDispose(Score(features));

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(Lambda);
    }
}
