using Microsoft.ML;

namespace MLNet.FuzzyClustering;

public static partial class FuzzyClusteringCatalog
{
    /// <summary>Creates a trainer that finds clusters of any shape, and their number unless it is given.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows, or null to find it.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.FuzzyGraphClustering().Fit(data).Model;
    /// Console.WriteLine(model.NumberOfClusters);
    /// </code>
    /// </example>
    public static FuzzyGraphClusteringTrainer FuzzyGraphClustering(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int? numberOfClusters = null) => new(catalog, new FuzzyGraphClusteringTrainer.Options
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            NumberOfClusters = numberOfClusters,
        });

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new FuzzyGraphClusteringTrainer.Options { NumberOfClusters = 2, NoiseCluster = true };
    /// IDataView scored = ml.Clustering.Trainers.FuzzyGraphClustering(options).Fit(data).Transform(data);
    /// Console.WriteLine(scored.GetColumn&lt;float>("Noise").Count(noise => noise > 0.5));
    /// </code>
    /// </example>
    public static FuzzyGraphClusteringTrainer FuzzyGraphClustering(
        this ClusteringCatalog.ClusteringTrainers catalog, FuzzyGraphClusteringTrainer.Options options) => new(catalog, options);
}
