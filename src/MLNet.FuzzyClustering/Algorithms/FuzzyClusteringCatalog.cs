using Microsoft.ML;

namespace MLNet.FuzzyClustering;

/// <summary>Adds the fuzzy clustering trainers to <c>MLContext.Clustering.Trainers</c>.</summary>
public static partial class FuzzyClusteringCatalog
{
    /// <summary>Creates a fuzzy c-means trainer.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 1,000, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
    public static FuzzyCMeansTrainer FuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new FuzzyCMeansTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <summary>Creates the trainer from an options object, which offers all of its settings.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="options">The options. They are checked and copied by this call, so later changes do not affect the trainer.</param>
    /// <exception cref="ArgumentException">An option is out of its range.</exception>
    /// <example>
    /// <code>
    /// var options = new FuzzyCMeansTrainer.Options { NumberOfClusters = 3, NoiseCluster = true };
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(options).Fit(data).Transform(data);
    /// Console.WriteLine(scored.GetColumn&lt;float>("Noise").Count(noise => noise > 0.5));
    /// </code>
    /// </example>
    public static FuzzyCMeansTrainer FuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, FuzzyCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a hard c-means, or k-means, trainer.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.HardCMeans(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Centers[0]));
    /// </code>
    /// </example>
    public static HardCMeansTrainer HardCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters) =>
        new(catalog, new HardCMeansTrainer.Options()
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new HardCMeansTrainer.Options { NumberOfClusters = 3, MissingValues = MissingValueHandling.UseAvailable };
    /// var model = ml.Clustering.Trainers.HardCMeans(options).Fit(data).Model;
    /// Console.WriteLine(model.Summary.Objective);
    /// </code>
    /// </example>
    public static HardCMeansTrainer HardCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, HardCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Creates an entropy-regularized c-means trainer, whose memberships fall exponentially with the squared distance.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="lambda">The weight λ of the entropy, which is a squared distance above 0, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.EntropyCMeans(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(model.Lambda);
    /// </code>
    /// </example>
    public static EntropyCMeansTrainer EntropyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? lambda = null) =>
        new(catalog, new EntropyCMeansTrainer.Options { Lambda = lambda }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new EntropyCMeansTrainer.Options { NumberOfClusters = 3, Lambda = 0.5 };
    /// IDataView scored = ml.Clustering.Trainers.EntropyCMeans(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
    public static EntropyCMeansTrainer EntropyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, EntropyCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a possibilistic c-means trainer, which computes how typical a row is of each cluster.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 10, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.PossibilisticCMeans(numberOfClusters: 2).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Membership").First()));
    /// </code>
    /// </example>
    public static PossibilisticCMeansTrainer PossibilisticCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new PossibilisticCMeansTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new PossibilisticCMeansTrainer.Options { NumberOfClusters = 2, ScaleFactor = 0.5 };
    /// var model = ml.Clustering.Trainers.PossibilisticCMeans(options).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Scales));
    /// </code>
    /// </example>
    public static PossibilisticCMeansTrainer PossibilisticCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, PossibilisticCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a possibilistic fuzzy c-means trainer, which computes both memberships and typicalities.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 10, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.PossibilisticFuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Typicality").First()));
    /// </code>
    /// </example>
    public static PossibilisticFuzzyCMeansTrainer PossibilisticFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new PossibilisticFuzzyCMeansTrainer.Options { Fuzzifier = fuzzifier }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new PossibilisticFuzzyCMeansTrainer.Options { NumberOfClusters = 3, TypicalityWeight = 2 };
    /// IDataView scored = ml.Clustering.Trainers.PossibilisticFuzzyCMeans(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Typicality").First()));
    /// </code>
    /// </example>
    public static PossibilisticFuzzyCMeansTrainer PossibilisticFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, PossibilisticFuzzyCMeansTrainer.Options options) => new(catalog, options);

    private static T With<T>(this T options, string featureColumnName, string? exampleWeightColumnName, int numberOfClusters)
        where T : FixedCountClusteringOptions
    {
        (options.FeatureColumnName, options.ExampleWeightColumnName) = (featureColumnName, exampleWeightColumnName);
        options.NumberOfClusters = numberOfClusters;
        return options;
    }
}
