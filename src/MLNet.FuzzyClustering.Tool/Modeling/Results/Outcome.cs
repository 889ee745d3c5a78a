using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>
/// The result of applying a model to a table. Both <c>fit</c> and <c>evaluate</c> produce one, and the summaries print it.
/// </summary>
/// <param name="Table">The table whose rows were scored.</param>
/// <param name="Model">The clustering model.</param>
/// <param name="Features">The names of the features.</param>
/// <param name="Centers">
/// The centers, as clusters x features. They are in the file's units, unless a saved model's stages cannot be inverted.
/// </param>
/// <param name="Scores">The cluster and the memberships of each row.</param>
/// <param name="Metrics">The validity indices of the partition, and its agreement with any label.</param>
/// <param name="Warnings">The warnings, worded for the command line.</param>
internal sealed record Outcome(
    Table Table, FuzzyClusteringModel Model, IReadOnlyList<string> Features, double[][] Centers, Scores Scores,
    FuzzyClusteringMetrics Metrics, IReadOnlyList<string> Warnings)
{
    public Algorithm Algorithm => Algorithm.Of(Model);

    /// <summary>Scores the rows, and computes the metrics of the resulting partition.</summary>
    /// <param name="stages">A pipeline that ends in a clustering stage.</param>
    /// <param name="view">The pipeline's input.</param>
    /// <param name="extras">The view's columns of row weights and labels.</param>
    /// <param name="headlineRows">
    /// The rows from which only the headline indices (the fuzzy silhouette and the modified partition coefficient) are estimated, or null
    /// to compute every index on all rows.
    /// </param>
    /// <param name="job">Receives progress messages and carries the cancellation token.</param>
    public static (Scores Scores, FuzzyClusteringMetrics Metrics) ScoreAndEvaluate(
        ITransformer[] stages, RowView view, ExtraColumns extras, int[]? headlineRows, Job job)
    {
        job.ShowStatus("Scoring the rows");
        var scores = new Scores(stages, view, job.Token);

        // The evaluator reads its rows several times, so it is given the stored memberships in place of the last stage.
        job.ShowStatus("Measuring the clusters");
        var stored = scores.AsColumn("fuzzyclust membership");
        IDataView rows = headlineRows is null ? view.With(stored) : view.With(stored).Pick(headlineRows);
        var options = new FuzzyEvaluationOptions
        {
            MembershipColumnName = stored.Name,
            LabelColumnName = extras.LabelName,
            ExampleWeightColumnName = extras.WeightName,
            Indices = headlineRows is null
                ? ValidityIndices.All
                : ValidityIndices.FuzzySilhouette | ValidityIndices.ModifiedPartitionCoefficient,
            CancellationToken = job.Token,
        };
        var prepared = stages[..^1].Aggregate(rows, (data, stage) => stage.Transform(data));
        return (scores, new MLContext().Clustering.EvaluateFuzzy(prepared, options));
    }

    /// <summary>Returns a warning about the rows that the model could not score, if there are any.</summary>
    public static IEnumerable<string> WarnOfUnclustered(Table table, Scores scores, FuzzyClusteringModel model)
    {
        if (scores.Unclustered == 0)
            yield break;
        int line = table.LineOf(Enumerable.Range(0, scores.RowCount).First(row => scores.Cluster(row) == 0));
        string cause = model switch
        {
            FuzzyCMeansModel { Distance: DistanceMetric.Cosine } or FuzzyGraphClusteringModel { Distance: DistanceMetric.Cosine }
                or FuzzyCMedoidsModel { Distance: DistanceMetric.Cosine } =>
                "The cosine distance needs every value, and not only zeros.",
            CMeansModel { MissingValues: MissingValueHandling.UseAvailable } => "A row needs a value for at least one feature.",
            FuzzyCMedoidsModel { Distance: DistanceMetric.Precomputed } => "A row needs a distance of 0 or more to each medoid.",
            FuzzyEMModel => "A value's bounds have to be in order.",
            _ => "This model takes no row with a missing value, as fcm and fuzzy-em can.",
        };
        yield return $"{Words.Count(scores.Unclustered, "row")} {(scores.Unclustered == 1 ? "is" : "are")} in no cluster, "
            + $"the first on line {line}. {cause}";
    }
}
