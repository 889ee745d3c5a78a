using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

namespace MLNet.FuzzyClustering;

public static partial class FuzzyClusteringCatalog
{
    /// <summary>Creates a Gustafson-Kessel trainer, which finds long or flat clusters of similar volume.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 10, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static GustafsonKesselTrainer GustafsonKessel(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new GustafsonKesselTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static GustafsonKesselTrainer GustafsonKessel(
        this ClusteringCatalog.ClusteringTrainers catalog, GustafsonKesselTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a Gath-Geva trainer, which finds elliptical clusters of different volumes and sizes.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 10, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static GathGevaTrainer GathGeva(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new GathGevaTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static GathGevaTrainer GathGeva(
        this ClusteringCatalog.ClusteringTrainers catalog, GathGevaTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a K-L regularized fuzzy c-means trainer, which finds elliptical clusters whose fuzziness can be set.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="lambda">The fuzziness λ, from 0 to 1,000. At 0 the partition is hard, and at 2 the model is a Gaussian mixture.</param>
    /// <param name="covarianceType">The shapes that the clusters may have.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static KLFuzzyCMeansTrainer KLFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double lambda = MixtureVariant.GaussianLambda,
        CovarianceType covarianceType = CovarianceType.Full) =>
        new(catalog, new KLFuzzyCMeansTrainer.Options { Lambda = lambda, CovarianceType = covarianceType }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static KLFuzzyCMeansTrainer KLFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, KLFuzzyCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer that fits a Gaussian mixture by maximum likelihood.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">The shapes that the clusters may have.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static GaussianMixtureTrainer GaussianMixture(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        CovarianceType covarianceType = CovarianceType.Full) =>
        new(catalog, new GaussianMixtureTrainer.Options { CovarianceType = covarianceType }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static GaussianMixtureTrainer GaussianMixture(
        this ClusteringCatalog.ClusteringTrainers catalog, GaussianMixtureTrainer.Options options) => new(catalog, options);
}
