using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>The mixture that <see cref="GaussianMixtureTrainer"/> found. A row's memberships are its posterior probabilities.</summary>
[SavedAs("GaussianMixture")]
public class GaussianMixtureModel : MixtureModel, IInformationCriteria
{
    // The sum of the training rows' weights.
    private readonly double _rows;

    internal GaussianMixtureModel(EllipticalFit fit, double rows)
        : base(fit) => _rows = rows;

    internal GaussianMixtureModel(ModelReader reader)
        : base(reader) => _rows = reader.ReadDouble(rows => rows > 0, "number of rows");

    /// <summary>The sum of the training rows' log densities, each times its weight. The objective is its negative.</summary>
    public virtual double LogLikelihood => -Summary.Objective;

    /// <summary>The number of free parameters, in the proportions, the means and the covariances.</summary>
    public long NumberOfParameters => NumberOfClusters - 1 + (NumberOfClusters * (NumberOfFeatures
        + (CovarianceType == CovarianceType.Spherical ? 1 : Triangle.Length(NumberOfFeatures, CovarianceType == CovarianceType.Full))));

    /// <summary>−2 ln L + p ln N, for p free parameters, where N is the sum of the weights. Smaller is better.</summary>
    public double Bic => (NumberOfParameters * Math.Log(_rows)) - (2 * LogLikelihood);

    /// <inheritdoc/>
    public double Aic => 2 * (NumberOfParameters - LogLikelihood);

    /// <summary>
    /// How much of the fall in −2 ln L is owed to singular clusters, whose likelihood only the regularization bounds. It serves a sweep,
    /// and is not saved. It is null if there are none.
    /// </summary>
    internal double? GainFromCollapse { get; init; }

    private protected override MixtureLaw Law => MixtureLaw.KullbackLeibler(MixtureLaw.GaussianLambda);

    /// <summary>The natural logarithm of the mixture's density at a row, or NaN if it cannot be scored. It is low for an outlier.</summary>
    /// <param name="features"><see cref="FuzzyClusteringModel.NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <exception cref="ArgumentException">There are too many or too few features.</exception>
    public double GetLogDensity(ReadOnlySpan<float> features) => TakeLogDensity(Score(features));

    /// <inheritdoc cref="GetLogDensity(ReadOnlySpan{float})"/>
    public double GetLogDensity(ReadOnlySpan<double> features) => TakeLogDensity(Score(features));

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(_rows);
    }
}
