using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>The mixture that <see cref="GaussianMixtureTrainer"/> found. A row's memberships are its posterior probabilities.</summary>
[SavedAs("GaussianMixture")]
public class GaussianMixtureModel : MixtureModel, IInformationCriteria
{
    // The sum of the training rows' weights.
    private readonly double _totalWeight;

    internal GaussianMixtureModel(EllipticalFit fit, double totalWeight)
        : base(fit) => _totalWeight = totalWeight;

    internal GaussianMixtureModel(ModelReader reader)
        : base(reader) => _totalWeight = reader.ReadDouble(weight => weight > 0, "number of rows");

    /// <summary>
    /// The sum of the training rows' log densities, each multiplied by its row's weight. The training objective is its negative.
    /// A row with a known label counts with the density of its own cluster alone, times that cluster's proportion.
    /// </summary>
    public virtual double LogLikelihood => -Summary.Objective;

    /// <summary>The number of free parameters, in the proportions, the means and the covariances.</summary>
    public long NumberOfParameters => CovarianceType.CountMixtureParameters(NumberOfClusters, NumberOfFeatures);

    /// <summary>
    /// The Bayesian information criterion, −2 ln L + p ln N, where p is the number of free parameters and N is the sum of the rows'
    /// weights. Smaller is better.
    /// </summary>
    public double Bic => (NumberOfParameters * Math.Log(_totalWeight)) - (2 * LogLikelihood);

    /// <inheritdoc/>
    public double Aic => 2 * (NumberOfParameters - LogLikelihood);

    /// <summary>What the parameters of one more cluster would add to <see cref="Bic"/>.</summary>
    internal double PenaltyPerCluster =>
        (CovarianceType.CountMixtureParameters(NumberOfClusters + 1, NumberOfFeatures) - NumberOfParameters) * Math.Log(_totalWeight);

    /// <summary>
    /// The amount by which singular clusters lower −2 ln L, or null if there are none. Only the regularization bounds the likelihood of
    /// such clusters. A sweep uses this value when it compares counts, and it is not saved with the model.
    /// </summary>
    internal double? GainFromCollapse { get; init; }

    /// <summary>
    /// The rows on which a sweep tests this model's BIC against another's. Only a trial that has chosen its covariance type has them, and
    /// they are not saved.
    /// </summary>
    internal LikelihoodSample? LikelihoodSample { get; init; }

    private protected override MixtureVariant Variant => MixtureVariant.KullbackLeibler(MixtureVariant.GaussianLambda);

    /// <summary>
    /// Returns the natural logarithm of the mixture's density at a row, or NaN if the row cannot be scored. An outlier has a low value.
    /// </summary>
    /// <param name="features"><see cref="FuzzyClusteringModel.NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <exception cref="ArgumentException">There are too many or too few features.</exception>
    public double GetLogDensity(ReadOnlySpan<float> features) => ReadLogDensityAndDispose(Score(features));

    /// <inheritdoc cref="GetLogDensity(ReadOnlySpan{float})"/>
    public double GetLogDensity(ReadOnlySpan<double> features) => ReadLogDensityAndDispose(Score(features));

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(_totalWeight);
    }
}
