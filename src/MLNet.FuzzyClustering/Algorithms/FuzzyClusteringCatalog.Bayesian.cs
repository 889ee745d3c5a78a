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
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.BayesianFuzzyClustering(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.PosteriorDeviations[0]));
    /// </code>
    /// </example>
    public static BayesianFuzzyClusteringTrainer BayesianFuzzyClustering(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null,
        double alpha = 1) =>
        new(catalog, new BayesianFuzzyClusteringTrainer.Options { Fuzzifier = fuzzifier, Alpha = alpha }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new BayesianFuzzyClusteringTrainer.Options { NumberOfClusters = 3, Alpha = 0.5 };
    /// IDataView scored = ml.Clustering.Trainers.BayesianFuzzyClustering(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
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
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.InfiniteBayesianFuzzyClustering().Fit(data).Model;
    /// Console.WriteLine(model.NumberOfClusters);
    /// </code>
    /// </example>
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

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new InfiniteBayesianFuzzyClusteringTrainer.Options
    /// {
    ///     MinimumNumberOfClusters = 2, MaximumNumberOfClusters = 8,
    /// };
    /// var model = ml.Clustering.Trainers.InfiniteBayesianFuzzyClustering(options).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.CountScores));
    /// </code>
    /// </example>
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
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.CompetitiveAgglomeration(maximumNumberOfClusters: 10).Fit(data).Model;
    /// Console.WriteLine(model.NumberOfClusters);
    /// </code>
    /// </example>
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

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new CompetitiveAgglomerationTrainer.Options { MaximumNumberOfClusters = 10, Eta = 2 };
    /// var model = ml.Clustering.Trainers.CompetitiveAgglomeration(options).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.CountHistory));
    /// </code>
    /// </example>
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
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.BayesianPossibilisticCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// Console.WriteLine(scored.GetColumn&lt;float>("Noise").Count(noise => noise > 0.5));
    /// </code>
    /// </example>
    public static BayesianPossibilisticCMeansTrainer BayesianPossibilisticCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        WeightSpace weightSpace = WeightSpace.Single) =>
        new(catalog, new BayesianPossibilisticCMeansTrainer.Options { WeightSpace = weightSpace }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new BayesianPossibilisticCMeansTrainer.Options { NumberOfClusters = 3, WeightSpace = WeightSpace.Pairs };
    /// IDataView scored = ml.Clustering.Trainers.BayesianPossibilisticCMeans(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
    public static BayesianPossibilisticCMeansTrainer BayesianPossibilisticCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, BayesianPossibilisticCMeansTrainer.Options options) => new(catalog, options);
}
