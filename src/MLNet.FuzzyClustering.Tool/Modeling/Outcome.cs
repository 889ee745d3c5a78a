using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling;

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

    /// <summary>Scores the rows and evaluates them, side by side, since the evaluator uses one thread.</summary>
    public static (Scores Scores, FuzzyClusteringMetrics Metrics) Judge(
        ITransformer model, RowView view, ExtraColumns extras, ValidityIndices indices, CancellationToken token)
    {
        var scored = model.Transform(view);
        var options = new FuzzyEvaluationOptions
        {
            MembershipColumnName = new Scores.Outputs(scored.Schema).Membership.Name,
            LabelColumnName = extras.LabelName,
            ExampleWeightColumnName = extras.WeightName,
            Indices = indices,
            CancellationToken = token,
        };
        var evaluation = Task.Run(() => new MLContext().Clustering.EvaluateFuzzy(scored, options), token);
        return (new Scores(model, view, token), evaluation.GetAwaiter().GetResult());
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
