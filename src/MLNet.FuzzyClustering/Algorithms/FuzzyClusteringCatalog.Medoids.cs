using Microsoft.ML;

namespace MLNet.FuzzyClustering;

public static partial class FuzzyClusteringCatalog
{
    /// <summary>Creates a fuzzy c-medoids trainer, whose centers are rows of the data, and which can take precomputed distances.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 10, or null to choose it from the data.</param>
    /// <param name="distance">How two rows are compared, or that the features are the distances to the training rows.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.FuzzyCMedoids(numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.MedoidRows));
    /// </code>
    /// </example>
    public static FuzzyCMedoidsTrainer FuzzyCMedoids(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null,
        DistanceMetric distance = DistanceMetric.Euclidean) =>
        new(catalog, new FuzzyCMedoidsTrainer.Options { Fuzzifier = fuzzifier, Distance = distance }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new FuzzyCMedoidsTrainer.Options { NumberOfClusters = 3, Distance = DistanceMetric.Manhattan };
    /// var model = ml.Clustering.Trainers.FuzzyCMedoids(options).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Centers[0]));
    /// </code>
    /// </example>
    public static FuzzyCMedoidsTrainer FuzzyCMedoids(
        this ClusteringCatalog.ClusteringTrainers catalog, FuzzyCMedoidsTrainer.Options options) => new(catalog, options);
}
