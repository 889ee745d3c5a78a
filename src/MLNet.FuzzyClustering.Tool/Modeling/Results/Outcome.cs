using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>A model's view of a table, which both <c>fit</c> and <c>evaluate</c> end in.</summary>
/// <param name="Table">The rows.</param>
/// <param name="Model">The clusters.</param>
/// <param name="Features">Their names.</param>
/// <param name="Centers">In the file's units.</param>
/// <param name="Scores">Of each row.</param>
/// <param name="Metrics">Of the partition.</param>
/// <param name="Warnings">In the command line's terms.</param>
internal sealed record Outcome(
    Table Table, FuzzyClusteringModel Model, IReadOnlyList<string> Features, double[][] Centers, Scores Scores,
    FuzzyClusteringMetrics Metrics, IReadOnlyList<string> Warnings)
{
    public Algorithm Algorithm => Algorithm.Of(Model);

    /// <summary>Scores the rows, and evaluates the scores.</summary>
    /// <param name="stages">A pipeline that ends in a clustering stage.</param>
    /// <param name="view">Its input.</param>
    /// <param name="extras">The view's weights and labels.</param>
    /// <param name="brief">Null for every index on every row. Otherwise the rows from which the headline indices are estimated.</param>
    /// <param name="job">The progress and the token.</param>
    public static (Scores Scores, FuzzyClusteringMetrics Metrics) Judge(
        ITransformer[] stages, RowView view, ExtraColumns extras, int[]? brief, Job job)
    {
        job.Show("Scoring the rows");
        var scores = new Scores(stages, view, job.Token);

        // The evaluator reads its rows several times, so it is given the stored memberships in place of the last stage.
        job.Show("Measuring the clusters");
        var stored = scores.AsColumn("fuzzyclust membership");
        IDataView rows = brief is null ? view.With(stored) : view.With(stored).Pick(brief);
        var options = new FuzzyEvaluationOptions
        {
            MembershipColumnName = stored.Name,
            LabelColumnName = extras.LabelName,
            ExampleWeightColumnName = extras.WeightName,
            Indices = brief is null ? ValidityIndices.All : ValidityIndices.FuzzySilhouette | ValidityIndices.ModifiedPartitionCoefficient,
            CancellationToken = job.Token,
        };
        var prepared = stages[..^1].Aggregate(rows, (data, stage) => stage.Transform(data));
        return (scores, new MLContext().Clustering.EvaluateFuzzy(prepared, options));
    }

    public static IEnumerable<string> WarnOfUnclustered(Table table, Scores scores, FuzzyClusteringModel model)
    {
        if (scores.Unclustered == 0)
            yield break;
        int line = table.LineOf(Enumerable.Range(0, scores.RowCount).First(row => scores.Cluster(row) == 0));
        string cause = model switch
        {
            FuzzyCMeansModel { Distance: DistanceMetric.Cosine } => "The cosine distance needs every value, and not only zeros.",
            CMeansModel { MissingValues: MissingValueHandling.UseAvailable } => "A row needs a value for at least one feature.",
            FuzzyEMModel => "A value's bounds have to be in order.",
            _ => "This model takes no row with a missing value, as fcm and fuzzy-em can.",
        };
        yield return $"{Words.Count(scores.Unclustered, "row")} {(scores.Unclustered == 1 ? "is" : "are")} in no cluster, "
            + $"the first on line {line}. {cause}";
    }
}
