using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// A Gaussian mixture, fitted by EM (Dempster, Laird and Rubin, 1977): elliptical clusters of any volume and size, with a likelihood.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>
/// A known-size vector of floats or doubles. Full covariances allow at most 256 features.
/// </description></item>
/// <item><term>Membership</term><description>The posterior probability of each cluster. The probabilities sum to 1.</description></item>
/// <item><term>PredictedLabel</term><description>
/// The key of the cluster with the largest membership, counted from 1. It is 0 if the row cannot be scored.
/// </description></item>
/// <item><term>Score</term><description>
/// The squared Mahalanobis distance to each cluster, plus an offset for the cluster's volume and proportion.
/// </description></item>
/// </list>
/// The features need no normalizing, unless the covariances are spherical.
/// </remarks>
public sealed class GaussianMixtureTrainer : FuzzyClusteringTrainer<GaussianMixtureModel>
{
    internal GaussianMixtureTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override GaussianMixtureModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        return GaussianMixtureFit.Train(FitPreparation.CreateContext(input, options, log), options, log);
    }

    /// <summary>The options of <see cref="GaussianMixtureTrainer"/>.</summary>
    public sealed class Options : MixtureOptions
    {
        /// <summary>
        /// The name of an output column with each row's log density under the mixture. The default, null, adds no such column.
        /// </summary>
        public string? LogDensityColumnName { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.KnownLabelColumnName"/>
        public string? KnownLabelColumnName { get; set; }

        internal override string? KnownLabels => KnownLabelColumnName;

        private protected override OutputColumn[] AdditionalOutputs =>
            LogDensityColumnName is { } name ? [new(OutputKind.LogDensity, name)] : [];
    }
}
