using Microsoft.ML;
using MLNet.FuzzyClustering.Evaluation.Comparison;
using MLNet.FuzzyClustering.Evaluation.Drift;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Evaluation.Validity;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>Adds the evaluators of fuzzy partitions to <c>MLContext.Clustering</c>.</summary>
public static class EvaluationCatalog
{
    /// <summary>
    /// Computes the 13 validity indices of scored data. If a label column is named, it also measures how well the clusters agree with
    /// the labels.
    /// </summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The scored rows. They are read a few times and are not held in memory.</param>
    /// <param name="labelColumnName">A column of known classes, as keys, text, numbers or Booleans. Null if there is none.</param>
    /// <param name="membershipColumnName">The column of memberships: a known-size vector of values in [0, 1], or a key.</param>
    /// <param name="featureColumnName">
    /// The features in which distances are measured. Null selects the column that the model scored, or "Features" if the memberships
    /// do not come from this library.
    /// </param>
    /// <param name="exampleWeightColumnName">A numeric column of row weights, or null to weight all rows alike.</param>
    /// <exception cref="ArgumentException">A column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">No row can be evaluated, or a membership or weight is out of range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// FuzzyClusteringMetrics metrics = ml.Clustering.EvaluateFuzzy(scored, labelColumnName: "Label");
    /// Console.WriteLine(metrics.LabelAgreement!.AdjustedRandIndex);
    /// </code>
    /// </example>
    public static FuzzyClusteringMetrics EvaluateFuzzy(
        this ClusteringCatalog catalog,
        IDataView data,
        string? labelColumnName = null,
        string membershipColumnName = FuzzyClusteringOptions.DefaultMembershipColumnName,
        string? featureColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.EvaluateFuzzy(data, new FuzzyEvaluationOptions
        {
            LabelColumnName = labelColumnName,
            MembershipColumnName = membershipColumnName,
            FeatureColumnName = featureColumnName,
            ExampleWeightColumnName = exampleWeightColumnName,
        });

    /// <summary>Computes validity indices of scored data. This overload gives access to all the options.</summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The scored rows. They are read a few times and are not held in memory.</param>
    /// <param name="options">The columns to read and the indices to compute, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of its range, or a column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">No row can be evaluated, or a membership or weight is out of range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// var options = new FuzzyEvaluationOptions { Indices = ValidityIndices.Inexpensive };
    /// Console.WriteLine(ml.Clustering.EvaluateFuzzy(scored, options).XieBeni);
    /// </code>
    /// </example>
    public static FuzzyClusteringMetrics EvaluateFuzzy(this ClusteringCatalog catalog, IDataView data, FuzzyEvaluationOptions? options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        options = EvaluationOptions.ValidatedCopy(options ?? new());
        return new ValidityEvaluator(data, options).Evaluate();
    }

    /// <summary>Measures how well two partitions of the same rows agree. They may have different numbers of clusters.</summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="first">The rows with the first partition.</param>
    /// <param name="firstColumnName">
    /// The column of the first partition: memberships as a known-size vector, or labels as keys, text, numbers or Booleans.
    /// </param>
    /// <param name="second">The same rows in the same order, with the second partition. It may be <paramref name="first"/>.</param>
    /// <param name="secondColumnName">The column of the second partition, which may have any type that the first may have.</param>
    /// <param name="options">The options of the comparison, or null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of its range, a column is missing or has the wrong type, or the numbers of rows differ.
    /// </exception>
    /// <exception cref="InvalidOperationException">No row can be compared, or a membership or weight is out of range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// IDataView other = ml.Clustering.Trainers.GaussianMixture(numberOfClusters: 3).Fit(data).Transform(data);
    /// Console.WriteLine(ml.Clustering.ComparePartitions(scored, "Membership", other, "Membership").AdjustedRandIndex);
    /// </code>
    /// </example>
    public static PartitionComparison ComparePartitions(
        this ClusteringCatalog catalog, IDataView first, string firstColumnName, IDataView second, string secondColumnName,
        PartitionComparisonOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        OptionCheck.CheckName(firstColumnName, nameof(firstColumnName));
        OptionCheck.CheckName(secondColumnName, nameof(secondColumnName));
        return PartitionComparer.Compare(
            PartitionColumn.FindMembershipsOrLabels(first, firstColumnName),
            PartitionColumn.FindMembershipsOrLabels(second, secondColumnName),
            EvaluationOptions.ValidatedCopy(options ?? new()));
    }

    /// <summary>
    /// Tells whether new rows still fit a model. It compares them with a small summary of the training rows that the model keeps: the
    /// clusters' shares, the distances to the clusters, the share of rows unlike any seen, and the level and spread of each feature.
    /// </summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="transformer">A fitted or loaded pipeline, or a clustering stage alone. Its last clustering stage is checked.</param>
    /// <param name="data">The new rows, as the pipeline takes them. They are read once and are not held in memory.</param>
    /// <param name="exampleWeightColumnName">
    /// A numeric column of row weights. Null selects the weight column of training if the data has it, and otherwise weights all rows
    /// alike.
    /// </param>
    /// <param name="cancellationToken">Stops the evaluation with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The pipeline has no clustering stage, or a column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">
    /// There are no rows, or the model was saved in format 1 and has to be refitted.
    /// </exception>
    /// <example>
    /// <code>
    /// var split = ml.Data.TrainTestSplit(data, testFraction: 0.3);
    /// var stage = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(split.TrainSet);
    /// Console.WriteLine(ml.Clustering.EvaluateDrift(stage, split.TestSet).Verdict);
    /// </code>
    /// </example>
    public static DriftMetrics EvaluateDrift(
        this ClusteringCatalog catalog, ITransformer transformer, IDataView data, string? exampleWeightColumnName = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        OptionCheck.CheckOptionalName(exampleWeightColumnName, nameof(exampleWeightColumnName));
        var parts = PipelineParts.Of(transformer, nameof(transformer));
        return ContextCancellation.Run(
            catalog, token => DriftEvaluator.Evaluate(parts.Stage, parts.Prepare(data), exampleWeightColumnName, token), cancellationToken);
    }
}
