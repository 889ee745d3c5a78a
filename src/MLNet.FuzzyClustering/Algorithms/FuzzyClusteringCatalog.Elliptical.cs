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
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.GustafsonKessel(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Covariances[0][0]));
    /// </code>
    /// </example>
    public static GustafsonKesselTrainer GustafsonKessel(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new GustafsonKesselTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new GustafsonKesselTrainer.Options { NumberOfClusters = 3, Shrinkage = 0.1 };
    /// IDataView scored = ml.Clustering.Trainers.GustafsonKessel(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
    public static GustafsonKesselTrainer GustafsonKessel(
        this ClusteringCatalog.ClusteringTrainers catalog, GustafsonKesselTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a Gath-Geva trainer, which finds elliptical clusters of different volumes and sizes.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 10, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.GathGeva(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Proportions));
    /// </code>
    /// </example>
    public static GathGevaTrainer GathGeva(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new GathGevaTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new GathGevaTrainer.Options { NumberOfClusters = 3, Regularization = 0.001 };
    /// IDataView scored = ml.Clustering.Trainers.GathGeva(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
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
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.KLFuzzyCMeans(numberOfClusters: 3, lambda: 1.5).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
    public static KLFuzzyCMeansTrainer KLFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double lambda = MixtureVariant.GaussianLambda,
        CovarianceType covarianceType = CovarianceType.Full) =>
        new(catalog, new KLFuzzyCMeansTrainer.Options { Lambda = lambda, CovarianceType = covarianceType }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new KLFuzzyCMeansTrainer.Options { NumberOfClusters = 3, NoiseCluster = true };
    /// var model = ml.Clustering.Trainers.KLFuzzyCMeans(options).Fit(data).Model;
    /// Console.WriteLine(model.NoiseProportion);
    /// </code>
    /// </example>
    public static KLFuzzyCMeansTrainer KLFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, KLFuzzyCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer that fits a Gaussian mixture by maximum likelihood.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">The shapes that the clusters may have.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.GaussianMixture(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(model.Bic);
    /// </code>
    /// </example>
    public static GaussianMixtureTrainer GaussianMixture(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        CovarianceType covarianceType = CovarianceType.Full) =>
        new(catalog, new GaussianMixtureTrainer.Options { CovarianceType = covarianceType }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new GaussianMixtureTrainer.Options { NumberOfClusters = 3, CovarianceType = CovarianceType.Auto };
    /// var model = ml.Clustering.Trainers.GaussianMixture(options).Fit(data).Model;
    /// Console.WriteLine(model.CovarianceType);
    /// </code>
    /// </example>
    public static GaussianMixtureTrainer GaussianMixture(
        this ClusteringCatalog.ClusteringTrainers catalog, GaussianMixtureTrainer.Options options) => new(catalog, options);
}
