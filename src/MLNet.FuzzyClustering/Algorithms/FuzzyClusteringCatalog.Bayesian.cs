using Microsoft.ML;

namespace MLNet.FuzzyClustering;

public static partial class FuzzyClusteringCatalog
{
    /// <summary>
    /// Creates a trainer for Bayesian fuzzy clustering, which is fuzzy c-means with priors. It accepts any fuzzifier except 0, and
    /// estimates the posterior spread of each center.
    /// </summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, from −100 to 100 but not 0, or null to choose it from the data.</param>
    /// <param name="alpha">
    /// The concentration of the memberships' Dirichlet prior, above 0 and at most 1e12. At 1 the prior is uniform, and has no effect.
    /// </param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static BayesianFuzzyClusteringTrainer BayesianFuzzyClustering(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null,
        double alpha = 1) =>
        new(catalog, new BayesianFuzzyClusteringTrainer.Options { Fuzzifier = fuzzifier, Alpha = alpha }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static BayesianFuzzyClusteringTrainer BayesianFuzzyClustering(
        this ClusteringCatalog.ClusteringTrainers catalog, BayesianFuzzyClusteringTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer for infinite Bayesian fuzzy clustering, which finds the most probable number of round clusters.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="maximumNumberOfClusters">The largest number of clusters to consider, from 1 to 10,000.</param>
    /// <param name="beta">
    /// The weight β of sparsity, above 0 and at most 1e100. A larger value gives fewer clusters. Null adapts it to the scale of the data.
    /// </param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static InfiniteBayesianFuzzyClusteringTrainer InfiniteBayesianFuzzyClustering(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int maximumNumberOfClusters = InfiniteBayesianFuzzyClusteringTrainer.Options.DefaultMaximum,
        double? beta = null) => new(catalog, new()
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            MaximumNumberOfClusters = maximumNumberOfClusters,
            Beta = beta,
        });

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static InfiniteBayesianFuzzyClusteringTrainer InfiniteBayesianFuzzyClustering(
        this ClusteringCatalog.ClusteringTrainers catalog, InfiniteBayesianFuzzyClusteringTrainer.Options options) => new(catalog, options);

    /// <summary>
    /// Creates a competitive agglomeration trainer, which starts with many round clusters and lets them compete for the rows.
    /// </summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="maximumNumberOfClusters">The number of clusters to start with, from 1 to 10,000.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static CompetitiveAgglomerationTrainer CompetitiveAgglomeration(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int maximumNumberOfClusters = CompetitiveAgglomerationTrainer.Options.DefaultMaximum) => new(catalog, new()
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            MaximumNumberOfClusters = maximumNumberOfClusters,
        });

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static CompetitiveAgglomerationTrainer CompetitiveAgglomeration(
        this ClusteringCatalog.ClusteringTrainers catalog, CompetitiveAgglomerationTrainer.Options options) => new(catalog, options);

    /// <summary>
    /// Creates a Bayesian possibilistic c-means trainer, which finds round clusters in very noisy data. Its model gives each row's expected
    /// degrees of membership, and has a likelihood.
    /// </summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="weightSpace">The set of atoms, which are the vectors of degrees, one for each cluster, that a row may have.</param>
    /// <exception cref="ArgumentException">An argument is out of its range, or the weight space is too large.</exception>
    public static BayesianPossibilisticCMeansTrainer BayesianPossibilisticCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        WeightSpace weightSpace = WeightSpace.Single) =>
        new(catalog, new BayesianPossibilisticCMeansTrainer.Options { WeightSpace = weightSpace }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static BayesianPossibilisticCMeansTrainer BayesianPossibilisticCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, BayesianPossibilisticCMeansTrainer.Options options) => new(catalog, options);
}
