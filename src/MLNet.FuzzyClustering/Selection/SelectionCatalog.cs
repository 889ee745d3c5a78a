using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Stability;
using MLNet.FuzzyClustering.Selection.Sweeps;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering;

/// <summary>Extension methods of <c>MLContext.Clustering</c> that help to choose the model, the count and the fuzzifier.</summary>
public static class SelectionCatalog
{
    /// <summary>Creates a trainer that chooses the kind of model and, unless it is given, the number of clusters.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="exampleWeightColumnName">The name of a numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="numberOfClusters">The number of clusters, from 1 to the number of distinct rows, or null to choose it.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var stage = ml.Clustering.Trainers.AutoClustering().Fit(data);
    /// Console.WriteLine(stage.Model.Reason);
    /// </code>
    /// </example>
    public static AutoClusteringTrainer AutoClustering(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int? numberOfClusters = null) => new(catalog, new AutoClusteringTrainer.Options
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            NumberOfClusters = numberOfClusters,
        });

    /// <inheritdoc cref="FuzzyClusteringCatalog.FuzzyCMeans(ClusteringCatalog.ClusteringTrainers, FuzzyCMeansTrainer.Options)"
    ///     path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// var options = new AutoClusteringTrainer.Options { Families = ClusterFamilies.Round | ClusterFamilies.Elliptical };
    /// var model = ml.Clustering.Trainers.AutoClustering(options).Fit(data).Model;
    /// Console.WriteLine(model.Family);
    /// </code>
    /// </example>
    public static AutoClusteringTrainer AutoClustering(
        this ClusteringCatalog.ClusteringTrainers catalog, AutoClusteringTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a fuzzy c-means trainer that chooses its own number of clusters.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="featureColumnName">A known-size vector of <see cref="float"/> or <see cref="double"/>.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="minimumNumberOfClusters">The smallest number of clusters to try: 1 or more.</param>
    /// <param name="maximumNumberOfClusters">
    /// The largest number of clusters to try, which is at most the number of rows, or null to choose it from the data.
    /// </param>
    /// <param name="criterion">The criterion that chooses the number of clusters. It can be any except Bic and Aic.</param>
    /// <exception cref="ArgumentException">An argument is out of its range.</exception>
    /// <example>
    /// <code>
    /// var model = ml.Clustering.Trainers.AutoFuzzyCMeans().Fit(data).Model;
    /// Console.WriteLine(model.Reason);
    /// </code>
    /// </example>
    public static AutoFuzzyCMeansTrainer AutoFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        int minimumNumberOfClusters = 2,
        int? maximumNumberOfClusters = null,
        ClusterCountCriterion criterion = ClusterCountCriterion.Consensus) =>
        new(catalog, new()
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            MinimumNumberOfClusters = minimumNumberOfClusters,
            MaximumNumberOfClusters = maximumNumberOfClusters,
            Criterion = criterion,
        });

    /// <summary>Creates a fuzzy c-means trainer that chooses its own number of clusters, with any of its options.</summary>
    /// <param name="catalog">The catalog of clustering trainers.</param>
    /// <param name="options">The options. They are checked and copied now, so later changes do not affect the trainer.</param>
    /// <exception cref="ArgumentException">An option is out of its range.</exception>
    /// <example>
    /// <code>
    /// var options = new AutoFuzzyCMeansTrainer.Options { MaximumNumberOfClusters = 6, Distance = DistanceMetric.Cosine };
    /// var model = ml.Clustering.Trainers.AutoFuzzyCMeans(options).Fit(data).Model;
    /// Console.WriteLine(model.NumberOfClusters);
    /// </code>
    /// </example>
    public static AutoFuzzyCMeansTrainer AutoFuzzyCMeans(
        this ClusteringCatalog.ClusteringTrainers catalog, AutoFuzzyCMeansTrainer.Options options) => new(catalog, options);

    /// <summary>Fits an estimator for each number of clusters in a range, and chooses the best.</summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The rows. Each trial reads them several times, so cache a source that is slow.</param>
    /// <param name="createEstimator">
    /// Creates the trainer or chain for a given number of clusters. It is called in order, on the calling thread.
    /// </param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of its range, or a column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">
    /// The range of cluster counts exceeds the number of rows, every trial failed, a trial ran out of memory, or the criterion has no
    /// value for any count.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was canceled, or the <c>MLContext</c> was.</exception>
    /// <example>
    /// <code>
    /// ClusterSweepResult sweep = ml.Clustering.SweepClusterCount(
    ///     data, count => ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: count), new() { MaximumNumberOfClusters = 6 });
    /// Console.WriteLine(sweep.Reason);
    /// </code>
    /// </example>
    public static ClusterSweepResult SweepClusterCount(
        this ClusteringCatalog catalog, IDataView data, Func<int, IEstimator<ITransformer>> createEstimator,
        ClusterSweepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(createEstimator);
        options = EvaluationOptions.ValidatedCopy(options ?? new());
        return ContextCancellation.Run(catalog, Run, options.CancellationToken);

        ClusterSweepResult Run(CancellationToken cancellation)
        {
            options.CancellationToken = cancellation;
            var sample = SweepSample.Draw(data, options);
            var sweep = new Sweep(sample, sample.GetRange(options), options);
            return TrainingLog.Use(catalog, nameof(SweepClusterCount), log => sweep.Run(createEstimator, log));
        }
    }

    /// <summary>Fits an estimator to bootstrap samples of the rows, and measures how much its partition varies.</summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The rows, which must come in the same order on each reading. Cache a source that is slow.</param>
    /// <param name="estimator">Any trainer or chain that adds a membership column. It is also fitted on all rows.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of its range, or a column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">There are too few rows, or the estimator failed on a sample.</exception>
    /// <exception cref="OperationCanceledException">The options' token was canceled.</exception>
    /// <example>
    /// <code>
    /// StabilityMetrics stability = ml.Clustering.EvaluateStability(data, ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3));
    /// Console.WriteLine(string.Join(", ", stability.ClusterStability));
    /// </code>
    /// </example>
    public static StabilityMetrics EvaluateStability(
        this ClusteringCatalog catalog, IDataView data, IEstimator<ITransformer> estimator, StabilityOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(estimator);
        options = EvaluationOptions.ValidatedCopy(options ?? new());
        return ContextCancellation.Run(catalog, Run, options.CancellationToken);

        StabilityMetrics Run(CancellationToken cancellation)
        {
            options.CancellationToken = cancellation;
            var bootstrap = new Bootstrap(data, RowCount.Of(data, cancellation), options.NumberOfBootstrapSamples, options);
            var reference = new TrialScope(Rows: null, cancellation).Run(() => estimator.Fit(data));
            return bootstrap.Evaluate(estimator, reference, options.MembershipColumnName, options.Progress, cancellation);
        }
    }

    /// <summary>Finds the fuzzifier above which fuzzy c-means collapses on a feature column, and the one that we recommend.</summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The rows as the trainer will receive them, after any normalization.</param>
    /// <param name="featureColumnName">A known-size vector of <see cref="float"/> or <see cref="double"/>.</param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <param name="missingValues">What to do with a row in which some features are NaN.</param>
    /// <exception cref="ArgumentException">A column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">There are no usable rows, or a weight is out of range.</exception>
    /// <example>
    /// <code>
    /// FuzzifierAdvice advice = ml.Clustering.AdviseFuzzifier(data);
    /// Console.WriteLine(advice.Recommended);
    /// </code>
    /// </example>
    public static FuzzifierAdvice AdviseFuzzifier(
        this ClusteringCatalog catalog,
        IDataView data,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string? exampleWeightColumnName = null,
        MissingValueHandling missingValues = MissingValueHandling.SkipRow)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        var options = new FuzzyCMeansTrainer.Options
        {
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
            MissingValues = missingValues,
        };
        options.Check();
        using var source = FitPreparation.OpenSource(data, options, TrainingLog.Silent());
        var rows = source.Load(MemoryBudget.Of(megabytes: null)).Rows;
        return new(CollapseBound.TopEigenvalue(rows, FitPreparation.CreateRunner(options)));
    }
}
