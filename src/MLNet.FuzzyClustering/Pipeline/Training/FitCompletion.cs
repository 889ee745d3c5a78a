using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Drift;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Retraining;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>
/// The steps that follow every trainer's own, before anyone else has the model: relating its clusters to a previous model's, and
/// summarizing its rows for later checks of drift.
/// </summary>
internal static class FitCompletion
{
    public static void Complete(FuzzyClusteringModel model, TrainingData data, FuzzyClusteringOptions options, TrainingLog log)
    {
        if (options.IsTrial)
            return;
        var sample = new UserSample(data, FitPreparation.CreateRunner(options), options.NumberOfThreads ?? Environment.ProcessorCount);
        var (placements, previous) = (sample.Place(model), options.Previous);
        if (previous is not null && Match(model, placements, previous, sample, log))
            placements = sample.Place(model);
        model.Summary.Baseline =
            BaselineBuilder.Build(
                model, sample, placements, previous is { IsUpdate: true } ? previous.Model : null, previous?.Retained ?? 0);
    }

    /// <summary>Records the changes of the clusters in the summary. Returns whether it has renumbered them.</summary>
    private static bool Match(
        FuzzyClusteringModel model, Placement[] placements, PreviousModel previous, UserSample sample, TrainingLog log)
    {
        var overlap = new ClusterOverlap(previous.Model, sample.Place(previous.Model), model, placements, sample.Weights);
        var (order, changes, warning) = previous.IsStart
            ? ClusterMatching.OfSameNumbers(overlap, previous.IsUpdate)
            : ClusterMatching.Find(overlap, previous.Model.Summary.Baseline);
        var summary = model.Summary;
        bool isRenumbered = order.Where((cluster, place) => cluster != place).Any();
        if (isRenumbered)
        {
            model.Renumber(order);
            summary.Memory = summary.Memory?.Select(order);
            summary.SetWarnings([.. summary.Diagnostics.Select(earlier => earlier.Renumber(label => Array.IndexOf(order, label - 1) + 1))]);
        }

        // A cluster that keeps its number keeps its name, whether or not the new rows have labels of its class.
        if (previous.IsStart && previous.Model.Summary.ClassNames is { } names)
            summary.ClassNames = [.. names.Select((name, c) => name ?? summary.ClassNames?[c])];

        summary.Changes = Array.AsReadOnly(changes);
        if (warning is not null)
        {
            log.Warn(warning);
            summary.SetWarnings([.. summary.Diagnostics, warning]);
        }

        return isRenumbered;
    }
}
