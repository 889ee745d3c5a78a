using System.Diagnostics.CodeAnalysis;
using Microsoft.ML;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

[SuppressMessage(
    "ApiDesign", "RS0026:Do not add multiple public overloads with optional parameters",
    Justification = "The overloads of FuzzyEM differ in their number of leading names, and an int follows those, so no call fits two.")]
public static partial class FuzzyClusteringCatalog
{
    /// <summary>Creates a trainer that fits a Gaussian mixture to precise values, of which any may be missing.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">
    /// The name of the feature column, a known-size vector of <see cref="float"/> or <see cref="double"/> with NaN for a missing value.
    /// </param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">The shapes that the clusters may have, which must be diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// // NaN stands for a missing value.
    /// var model = ml.Clustering.Trainers.FuzzyEM("Features", numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Variances[0]));
    /// </code>
    /// </example>
    public static FuzzyEMTrainer FuzzyEM(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        CovarianceType covarianceType = CovarianceType.Diagonal,
        string? exampleWeightColumnName = null) =>
        new(catalog, new FuzzyEMTrainer.Options { CovarianceType = covarianceType }
            .With(featureColumnName, exampleWeightColumnName, numberOfClusters));

    /// <summary>Creates a trainer that fits a Gaussian mixture to intervals.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="lowerColumnName">
    /// The name of the column of lower limits, a known-size vector. Use −∞ for no lower limit, and NaN in both columns for a missing value.
    /// </param>
    /// <param name="upperColumnName">
    /// The name of the column of upper limits, or null if all values are precise. Use +∞ for no upper limit, and the lower limit for a
    /// precise value.
    /// </param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">The shapes that the clusters may have, which must be diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// // Each value lies between its slots in the vector columns Lower and Upper.
    /// var model = ml.Clustering.Trainers.FuzzyEM("Lower", "Upper", numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Variances[0]));
    /// </code>
    /// </example>
    public static FuzzyEMTrainer FuzzyEM(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string lowerColumnName,
        string? upperColumnName,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        CovarianceType covarianceType = CovarianceType.Diagonal,
        string? exampleWeightColumnName = null) =>
        upperColumnName is { } upper
            ? catalog.FuzzyEM(lowerColumnName, lowerColumnName, upper, upper, numberOfClusters, covarianceType, exampleWeightColumnName)
            : catalog.FuzzyEM(lowerColumnName, numberOfClusters, covarianceType, exampleWeightColumnName);

    /// <summary>Creates a trainer that fits a Gaussian mixture to triangular fuzzy numbers.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="lowerColumnName">
    /// The name of the column of least possible values, a known-size vector. NaN in all three columns marks a missing value.
    /// </param>
    /// <param name="peakColumnName">The name of the column of peaks, which are the most plausible values.</param>
    /// <param name="upperColumnName">The name of the column of greatest possible values.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">The shapes that the clusters may have, which must be diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// // Each value lies between Lower and Upper, and is most plausible at Peak.
    /// var model = ml.Clustering.Trainers.FuzzyEM("Lower", "Peak", "Upper", numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Centers[0]));
    /// </code>
    /// </example>
    public static FuzzyEMTrainer FuzzyEM(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string lowerColumnName,
        string peakColumnName,
        string upperColumnName,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        CovarianceType covarianceType = CovarianceType.Diagonal,
        string? exampleWeightColumnName = null) =>
        catalog.FuzzyEM(
            lowerColumnName, peakColumnName, peakColumnName, upperColumnName, numberOfClusters, covarianceType, exampleWeightColumnName);

    /// <summary>Creates a trainer that fits a Gaussian mixture to trapezoidal fuzzy numbers. See <see cref="Trapezoid"/>.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="supportLowerColumnName">
    /// The name of the column of least possible values, a known-size vector. NaN in all four columns marks a missing value.
    /// </param>
    /// <param name="coreLowerColumnName">The name of the column of least fully possible values, where the core begins.</param>
    /// <param name="coreUpperColumnName">The name of the column of greatest fully possible values, where the core ends.</param>
    /// <param name="supportUpperColumnName">The name of the column of greatest possible values.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">The shapes that the clusters may have, which must be diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// // Each value lies between Lower and Upper, and is fully plausible between CoreLower and CoreUpper.
    /// var model = ml.Clustering.Trainers.FuzzyEM("Lower", "CoreLower", "CoreUpper", "Upper", numberOfClusters: 3).Fit(data).Model;
    /// Console.WriteLine(string.Join(", ", model.Centers[0]));
    /// </code>
    /// </example>
    public static FuzzyEMTrainer FuzzyEM(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string supportLowerColumnName,
        string coreLowerColumnName,
        string coreUpperColumnName,
        string supportUpperColumnName,
        int numberOfClusters = FixedCountClusteringOptions.DefaultNumberOfClusters,
        CovarianceType covarianceType = CovarianceType.Diagonal,
        string? exampleWeightColumnName = null)
    {
        var options = new FuzzyEMTrainer.Options
        {
            SupportLowerColumnName = supportLowerColumnName,
            CoreLowerColumnName = coreLowerColumnName,
            CoreUpperColumnName = coreUpperColumnName,
            SupportUpperColumnName = supportUpperColumnName,
            CovarianceType = covarianceType,
        };

        // A null name is an error in this overload, although the options would accept it as their default.
        OptionCheck.CheckName(supportLowerColumnName, nameof(options.SupportLowerColumnName));
        OptionCheck.CheckName(coreLowerColumnName, nameof(options.CoreLowerColumnName));
        return new(catalog, options.With(options.FeatureColumnName, exampleWeightColumnName, numberOfClusters));
    }

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new FuzzyEMTrainer.Options
    /// {
    ///     NumberOfClusters = 3,
    ///     CoreLowerColumnName = "Lower",
    ///     CoreUpperColumnName = "Upper",
    ///     ExpectedValueColumnName = "Expected",
    /// };
    /// IDataView scored = ml.Clustering.Trainers.FuzzyEM(options).Fit(data).Transform(data);
    /// Console.WriteLine(string.Join(", ", scored.GetColumn&lt;float[]>("Expected").First()));
    /// </code>
    /// </example>
    public static FuzzyEMTrainer FuzzyEM(this ClusteringCatalog.ClusteringTrainers catalog, FuzzyEMTrainer.Options options) =>
        new(catalog, options);
}
