using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>All that a model says of a batch of rows: a <see cref="ScoredRow"/> as formulas, with a row for each of the batch.</summary>
/// <param name="IsScored">False where the others may hold anything.</param>
/// <param name="Scores">A column for each cluster. Any further one is not read.</param>
/// <param name="Degrees">A column for each cluster, and then for any noise cluster.</param>
internal sealed record ScoringFormulas(Formula IsScored, Formula Scores, Formula Degrees)
{
    public Formula? Typicalities { get; init; }

    public Formula? LogDensity { get; init; }

    /// <summary>The formula for an output column, which gives what <c>Transform</c> does, in the same type.</summary>
    /// <returns>Null if the model has no such column.</returns>
    public Formula? GetColumn(OutputKind kind, FuzzyClusteringModel model)
    {
        var clusters = Enumerable.Range(0, model.NumberOfClusters);
        var (scores, memberships) = (Scores.Columns(clusters), Degrees.Columns(clusters));
        if (kind == OutputKind.PredictedLabel)
        {
            // Among equal memberships the scores decide.
            var candidates = Formula.If(memberships < memberships.RowLargest(), double.PositiveInfinity, scores.AtMost(double.MaxValue));
            return Formula.If(IsScored, candidates.RowLeastColumn() + 1, 0).As<uint>();
        }

        var values = kind switch
        {
            OutputKind.Membership => memberships,
            OutputKind.Score => scores.AtMost(float.MaxValue),
            OutputKind.Noise when model.HasNoise => Degrees.Columns([model.NumberOfClusters]),
            OutputKind.Typicality => Typicalities,
            OutputKind.LogDensity => LogDensity?.AtLeast(float.MinValue),
            _ => null,
        };
        return values is null ? null : Formula.If(IsScored, values, double.NaN).As<float>();
    }
}
