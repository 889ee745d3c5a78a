using Microsoft.ML;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Tables.Describing;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Adds <c>FeaturizeTable</c> to <c>MLContext.Transforms</c>, and <c>DescribeClusters</c> to <c>MLContext.Clustering</c>.
/// </summary>
public static class TableCatalog
{
    /// <summary>
    /// Turns the columns of a table into one vector of Single on which distances make sense, for any clustering trainer. It takes the
    /// logarithm of skewed amounts, scales numbers so that outliers and rare flags do not take over, and encodes categories.
    /// </summary>
    /// <param name="catalog">The transforms catalog.</param>
    /// <param name="outputColumnName">The name of the feature column to add.</param>
    /// <param name="inputColumnNames">
    /// The columns to cluster on: numbers, Booleans, text and keys, alone or in vectors of known size. If there are none, the column with
    /// the output's name is the input.
    /// </param>
    /// <exception cref="ArgumentException">A name is blank or repeated.</exception>
    /// <example>
    /// <code>
    /// IDataView table = ml.Data.LoadFromEnumerable(
    ///     [new { Age = 23f, Plan = "Free" }, new { Age = 31f, Plan = "Free" }, new { Age = 58f, Plan = "Gold" }]);
    /// Console.WriteLine(ml.Transforms.FeaturizeTable("Features", "Age", "Plan").Fit(table));
    /// </code>
    /// </example>
    public static TableFeaturizingEstimator FeaturizeTable(
        this TransformsCatalog catalog, string outputColumnName, params string[] inputColumnNames) =>
        catalog.FeaturizeTable(outputColumnName, new TableFeaturizingOptions(), inputColumnNames);

    /// <summary>Turns the columns of a table into one vector. This overload can set each column's treatment and weight.</summary>
    /// <param name="catalog">The transforms catalog.</param>
    /// <param name="outputColumnName">The name of the feature column to add.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <param name="inputColumnNames">The columns to cluster on. If there are none, the column with the output's name is the input.</param>
    /// <exception cref="ArgumentException">A name is blank or repeated, or an option is out of its range.</exception>
    /// <example>
    /// <code>
    /// IDataView table = ml.Data.LoadFromEnumerable(
    ///     [new { Age = 23f, Plan = "Free" }, new { Age = 31f, Plan = "Free" }, new { Age = 58f, Plan = "Gold" }]);
    /// var options = new TableFeaturizingOptions { ColumnWeights = { ["Plan"] = 0.5 } };
    /// Console.WriteLine(ml.Transforms.FeaturizeTable("Features", options, "Age", "Plan").Fit(table));
    /// </code>
    /// </example>
    public static TableFeaturizingEstimator FeaturizeTable(
        this TransformsCatalog catalog, string outputColumnName, TableFeaturizingOptions? options, params string[] inputColumnNames)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(inputColumnNames);
        return new(catalog, outputColumnName, options ?? new(), inputColumnNames);
    }

    /// <summary>
    /// Describes each cluster in the input's own columns and units, whatever stages lie between those and the memberships. The result
    /// prints as a table.
    /// </summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The scored rows, from any clustering model. They are read once and are not held in memory.</param>
    /// <param name="columnNames">The columns to describe. If there are none, all those of the data's source are.</param>
    /// <exception cref="ArgumentException">A column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">No row has a cluster, or a membership is out of range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// Console.WriteLine(ml.Clustering.DescribeClusters(scored, "Features", "Label"));
    /// </code>
    /// </example>
    public static ClusterDescriptions DescribeClusters(this ClusteringCatalog catalog, IDataView data, params string[] columnNames)
    {
        ArgumentNullException.ThrowIfNull(columnNames);
        return catalog.DescribeClusters(data, new ClusterDescriptionOptions { ColumnNames = columnNames is [] ? null : columnNames });
    }

    /// <summary>Describes each cluster in the input's own columns and units. This overload gives access to all the options.</summary>
    /// <param name="catalog">The clustering catalog.</param>
    /// <param name="data">The scored rows, from any clustering model. They are read once and are not held in memory.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of its range, or a column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">No row has a cluster, or a membership or weight is out of range.</exception>
    /// <example>
    /// <code>
    /// IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
    /// var options = new ClusterDescriptionOptions { NumberOfExampleRows = 1 };
    /// Console.WriteLine(ml.Clustering.DescribeClusters(scored, options)[0].TypicalRows[0]);
    /// </code>
    /// </example>
    public static ClusterDescriptions DescribeClusters(this ClusteringCatalog catalog, IDataView data, ClusterDescriptionOptions? options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        options = EvaluationOptions.ValidatedCopy(options ?? new());
        return ContextCancellation.Run(catalog, new ClusterDescriber(data, options).Describe, options.CancellationToken);
    }
}
