using Microsoft.ML;

namespace MLNet.FuzzyClustering;

/// <summary>Adds the fuzzy clustering trainers to <c>MLContext.Clustering.Trainers</c>.</summary>
public static class FuzzyClusteringCatalog
{
    /// <summary>Creates a fuzzy c-means trainer.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">A known-size vector of <see cref="float"/> or <see cref="double"/>.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">From 1 to the number of distinct rows.</param>
    /// <param name="fuzzifier">The exponent m, above 1 and at most 1,000, or null to choose it from the data.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    public static FuzzyCMeansTrainer FuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        double? fuzzifier = null) =>
        new(catalog, new()
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            NumberOfClusters = numberOfClusters,
            Fuzzifier = fuzzifier,
        });

    /// <summary>Creates a fuzzy c-means trainer with any of its options.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="options">Checked and copied now, so later changes do not reach the trainer.</param>
    /// <exception cref="ArgumentException">An option is out of its range.</exception>
    public static FuzzyCMeansTrainer FuzzyCMeans(this ClusteringCatalog.ClusteringTrainers catalog, FuzzyCMeansTrainer.Options options) =>
        new(catalog, options);
}
