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
    /// <param name="featureColumnName">A known-size vector of <see cref="float"/> or <see cref="double"/>, with NaN where missing.</param>
    /// <param name="numberOfClusters">From 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">Diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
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
    /// <param name="lowerColumnName">A known-size vector of lower limits: −∞ for none, and NaN in both columns for a missing value.</param>
    /// <param name="upperColumnName">The upper limits: +∞ for none, and equal to the lower for a precise value. Null if all are.</param>
    /// <param name="numberOfClusters">From 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">Diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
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
    /// <param name="lowerColumnName">A known-size vector of the least possible values, with NaN in all columns where missing.</param>
    /// <param name="peakColumnName">The most possible values.</param>
    /// <param name="upperColumnName">The greatest possible values.</param>
    /// <param name="numberOfClusters">From 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">Diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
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
    /// <param name="supportLowerColumnName">A known-size vector of the least possible values. NaN in all columns is missing.</param>
    /// <param name="coreLowerColumnName">The least fully possible values.</param>
    /// <param name="coreUpperColumnName">The greatest fully possible values.</param>
    /// <param name="supportUpperColumnName">The greatest possible values.</param>
    /// <param name="numberOfClusters">From 1 to the number of distinct rows.</param>
    /// <param name="covarianceType">Diagonal or spherical.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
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

        // Here null is a mistake, where in the options it is a default.
        OptionCheck.CheckName(supportLowerColumnName, nameof(options.SupportLowerColumnName));
        OptionCheck.CheckName(coreLowerColumnName, nameof(options.CoreLowerColumnName));
        return new(catalog, options.With(options.FeatureColumnName, exampleWeightColumnName, numberOfClusters));
    }

    /// <inheritdoc cref="FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"/>
    public static FuzzyEMTrainer FuzzyEM(this ClusteringCatalog.ClusteringTrainers catalog, FuzzyEMTrainer.Options options) =>
        new(catalog, options);
}
