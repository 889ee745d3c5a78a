using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Modeling.Messages;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>A table clustered, with all that is to be said about it.</summary>
/// <param name="Space">The features.</param>
/// <param name="Request">What was asked for.</param>
/// <param name="Trainer">What was run.</param>
/// <param name="Stage">What it gave.</param>
/// <param name="Count">Null if the count was given.</param>
/// <param name="Outcome">The rows under the model.</param>
internal sealed record Fit(
    FeatureSpace Space, FitRequest Request, TrainerPlan Trainer, FuzzyClusteringTransformer Stage, CountEvidence? Count, Outcome Outcome)
{
    // Enough for the two decimals that a person is shown.
    private const int HeadlineRows = 100_000;

    /// <summary>Under the cosine distance a center is only a direction.</summary>
    public bool HasDirections => Stage.Model is FuzzyCMeansModel { Distance: DistanceMetric.Cosine };

    public static Fit Run(FeatureSpace space, FitRequest request, bool needsAllMetrics, Job job)
    {
        string[] names = [.. space.Features.Select(feature => feature.Name)];
        var messages = new LibraryMessages(names, space);
        return messages.Guard(() =>
        {
            var chooser = new CountChooser(space, request, job);
            var trainer = chooser.Complete(space.Connect(request.Trainer));
            job.Show("Fitting");
            var stage = trainer.Create(new MLContext(request.Seed), job, job.Token).Fit(space.View);

            int[]? brief = needsAllMetrics ? null : space.SampleRows(HeadlineRows, request.Seed);
            var (scores, metrics) = Outcome.Judge([stage], space.View, space.Extras, brief, job);
            double[][] centers =
                [.. stage.Model.Centers.Select(center => center.Select((value, j) => space.ToFileUnits(j, value)).ToArray())];
            string[] warnings =
            [
                .. space.Choice.Warnings,
                .. RowWarnings.Find(space.Table, space.Inputs),
                .. Outcome.WarnOfUnclustered(space.Table, scores, stage.Model),
                .. chooser.OwnWarnings,
                .. messages.Warnings(chooser.SweepWarnings.Concat(stage.Model.Summary.Diagnostics)),
            ];
            var count = chooser.Explain(trainer, stage.Model);
            return new Fit(
                space, request, trainer, stage, count is null ? null : count with { Reason = new FlagNames(count.Reason).Translate(count.Reason) },
                new(space.Table, stage.Model, names, centers, scores, metrics, warnings));
        });
    }
}
