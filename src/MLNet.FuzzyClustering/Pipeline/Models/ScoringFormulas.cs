using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>
/// A model's outputs as formulas on a batch of rows, for export to ONNX. They correspond to the members of <see cref="ScoredRow"/>.
/// </summary>
/// <param name="IsScored">Whether each row can be scored (rows x 1). Where it is false, the other formulas may have any value.</param>
/// <param name="Scores">The dissimilarities (rows x clusters). Any additional column is ignored.</param>
/// <param name="Degrees">The degrees of membership (rows x clusters), followed by a column for any noise cluster.</param>
internal sealed record ScoringFormulas(Formula IsScored, Formula Scores, Formula Degrees)
{
    public Formula? Typicalities { get; init; }

    public Formula? LogDensity { get; init; }

    /// <summary>Returns the formula for an output column, with the same values and type as <c>Transform</c> produces.</summary>
    /// <returns>Null if the model has no such column.</returns>
    public Formula? GetColumn(OutputKind kind, FuzzyClusteringModel model)
    {
        var clusters = Enumerable.Range(0, model.NumberOfClusters);
        // Selecting the clusters' columns drops that of any noise cluster.
        var (scores, memberships) = (Scores.Columns(clusters), Degrees.Columns(clusters));
        if (kind == OutputKind.PredictedLabel)
        {
            // The lowest score breaks a tie between equal memberships.
            var candidates = Formula.If(memberships < memberships.RowMax(), double.PositiveInfinity, scores.AtMost(double.MaxValue));
            return Formula.If(IsScored, candidates.RowArgMin() + 1, 0).As<uint>();
        }

        var values = kind switch
        {
            OutputKind.Membership => memberships,
            OutputKind.Score => scores.AtMost(float.MaxValue),
            OutputKind.Noise when model.HasNoise => Degrees.Columns([model.NumberOfClusters]),
            OutputKind.Noise => 0 * memberships.RowMax(),
            OutputKind.Typicality => Typicalities,
            OutputKind.LogDensity => LogDensity?.AtLeast(float.MinValue),
            _ => null,
        };
        return values is null ? null : Formula.If(IsScored, values, double.NaN).As<float>();
    }
}
