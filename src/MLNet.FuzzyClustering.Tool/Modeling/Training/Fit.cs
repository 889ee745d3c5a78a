using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Modeling.Messages;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>The result of the <c>fit</c> or <c>auto</c> command, with everything that the summaries and the report need.</summary>
/// <param name="Space">The features and their scaling.</param>
/// <param name="Request">The settings from the command line.</param>
/// <param name="Trainer">The trainer and the options that were actually run.</param>
/// <param name="Stage">The trained clustering stage.</param>
/// <param name="CountEvidence">How the number of clusters was chosen, or null if the user gave it.</param>
/// <param name="Outcome">The scores and the metrics of the rows under the model.</param>
internal sealed record Fit(
    FeatureSpace Space, FitRequest Request, TrainerPlan Trainer, FuzzyClusteringTransformer Stage, CountEvidence? CountEvidence,
    Outcome Outcome)
{
    // The headline indices are estimated from at most this many rows, which is enough for the two decimals that are shown.
    private const int MaxHeadlineRows = 100_000;

    /// <summary>The clusters in the file's own columns and units.</summary>
    public required ClusterDescriptions Descriptions { get; init; }

    /// <summary>The line of the file that holds each cluster's medoid, or null if the model has no medoids.</summary>
    public int[]? MedoidLines => (Stage.Model as FuzzyCMedoidsModel)?.MedoidRows.Select(row => Space.Table.LineOf((int)row)).ToArray();

    /// <summary>Whether the centers are only directions in the file's units, as they are under the cosine distance.</summary>
    public bool HasDirections => Space is not PreparedSpace && Trainer["Distance"] is DistanceMetric.Cosine;

    /// <summary>
    /// Chooses the count, trains and scores the rows. Unless <paramref name="needsAllMetrics"/> is true, only the headline indices are
    /// computed, on a sample.
    /// </summary>
    public static Fit Run(FeatureSpace space, FitRequest request, bool needsAllMetrics, Job job)
    {
        var messages = new LibraryMessages(space.Names, space);
        return messages.Guard(() =>
        {
            var chooser = new CountChooser(space, request, job);
            var trainer = chooser.WithCount(space.WithColumnNames(request.Trainer));
            job.ShowStatus("Fitting");
            var stage = space.Fit(trainer.Create(new MLContext(request.Seed), job, job.Token));

            int[]? headlineRows = needsAllMetrics ? null : space.SampleRows(MaxHeadlineRows, request.Seed);
            var (scores, metrics) = Outcome.ScoreAndEvaluate([stage], space.View, space.Extras, headlineRows, job);
            var model = Algorithm.Unwrap(stage.Model);
            double[][] centers = [.. stage.Model.Centers.Select(space.ToFileUnits)];
            string[] warnings =
            [
                .. space.Choice.Warnings,
                .. space is SavedSpace || request.IsPrecomputed ? []
                    : ColumnAdvice.Find(space, request, stage.Model.Summary.Diagnostics, job),
                .. space switch
                {
                    SavedSpace saved => saved.Warnings,
                    PreparedSpace prepared => RowWarnings.Find(space.Table, prepared.InputsWithoutTickBoxes, prepared.FillsBlanks),
                    _ => RowWarnings.Find(space.Table, space.Inputs),
                },
                .. Outcome.WarnOfUnclustered(space.Table, scores, model),
                .. chooser.ToolWarnings,
                .. messages.Warnings(chooser.SweepWarnings.Concat(stage.Model.Summary.Diagnostics)),
            ];
            var count = chooser.Explain(trainer, stage.Model);
            return new Fit(
                space, request, trainer, stage,
                count is null ? null : count with { Reason = new FlagNames(count.Reason).Translate(count.Reason) },
                new(space.Table, model, space.Names, centers, scores, metrics, warnings))
            {
                Descriptions = TableDescriber.Describe(space, scores, job),
            };
        });
    }
}
