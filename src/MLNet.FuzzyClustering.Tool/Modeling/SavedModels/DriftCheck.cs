using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>Whether a table's rows still fit a saved model, in terms of the table's columns.</summary>
/// <param name="Metrics">The library's findings.</param>
/// <param name="Columns">The columns that have drifted, from the one that moved most.</param>
/// <param name="Finding">A sentence that says what has drifted, or null if nothing has.</param>
internal sealed record DriftCheck(DriftMetrics Metrics, string[] Columns, string? Finding)
{
    // The model's own summary is of far fewer rows, so more than these would add nothing.
    private const int MostRows = 50_000;

    private const string WeightName = "fuzzyclust drift weight";

    /// <summary>The warning of <c>predict</c> and <c>evaluate</c>, or null.</summary>
    public string? Warning =>
        Finding is null ? null : $"{Finding} Check the units and the source. If the change is real, retrain with fit --from.";

    /// <summary>
    /// The warning of <c>fit --from</c>, or null. Some drift is the reason to retrain, but if most rows are unfamiliar, the model's scaling
    /// does not suit them.
    /// </summary>
    public string? RetrainingWarning => Finding is null || !(Metrics.UnfamiliarShare > 0.5)
        ? null
        : $"{Finding} The model's scaling is kept all the same. If a unit has changed, convert it back, or fit without --from.";

    /// <summary>Checks the rows, or returns null if the model was saved without a summary of its own, or no row has any weight.</summary>
    /// <param name="model">The model.</param>
    /// <param name="input">The rows, as the model takes them.</param>
    /// <param name="table">The table that they come from.</param>
    /// <param name="weights">The column that <c>--weight</c> names, or null for the model's own if the table has that.</param>
    /// <param name="job">Receives progress messages and carries the cancellation token.</param>
    public static DriftCheck? Run(SavedModel model, ModelInput input, Table table, Column? weights, Job job)
    {
        job.ShowStatus("Checking for drift");
        weights ??= model.WeightColumnName is { } name && table.Columns.Find(name) is { InvalidCount: 0 } usual ? usual : null;
        var weight = ViewColumn.Scalar(
            WeightName, NumberDataViewType.Double, row =>
                weights is null ? 1 : weights[row] is > 0 and <= double.MaxValue ? weights[row] : 0);
        var rows = input.View.With(weight).Pick(RowSampler.Draw(Enumerable.Range(0, table.RowCount), MostRows, seed: 1));
        DriftMetrics metrics;
        try
        {
            metrics =
                new MLContext().Clustering.EvaluateDrift(new TransformerChain<ITransformer>(model.Stages), rows, WeightName, job.Token);
        }
        catch (InvalidOperationException error)
            when (ClusteringDiagnostic.Of(error)?.Code is DiagnosticCode.ModelLacksSummary or DiagnosticCode.NoRowsToEvaluate)
        {
            return null;
        }

        var drifted = metrics.Slots.Where(slot => slot.HasDrifted).GroupBy(slot => model.FindSource(slot.Slot)).ToList();
        return new(metrics, [.. drifted.Select(column => column.Key)], !metrics.HasDrifted ? null
            : $"The rows differ from those that {model.Name} was fitted to: {string.Join("; ", Describe(metrics, drifted, model))}.");
    }

    private static IEnumerable<string> Describe(DriftMetrics metrics, List<IGrouping<string, SlotDrift>> drifted, SavedModel model)
    {
        if (drifted is not [])
        {
            yield return $"the column{(drifted.Count > 1 ? "s" : "")} "
                + Words.List(
                    drifted.Select(column => Words.Quote(column.Key) + DescribeChange(column.First(), model.FindTreatment(column.Key))))
                + $" {(drifted.Count > 1 ? "have" : "has")} drifted";
        }

        bool areFarther = metrics.MeanDistance > metrics.TrainingMeanDistance;
        if (metrics.Kinds.HasFlag(DriftKinds.UnfamiliarRows))
            yield return $"{Words.Percent(metrics.UnfamiliarShare)} of the rows are unlike any that it has seen";
        else if (metrics.Kinds.HasFlag(DriftKinds.Distances))
            yield return $"the rows lie {(areFarther ? "farther from" : "nearer to")} their clusters";
        if (metrics.Kinds.HasFlag(DriftKinds.ClusterShares))
        {
            var (cluster, (share, before)) =
                metrics.ClusterShares.Zip(metrics.TrainingClusterShares).Index()
                    .MaxBy(pair => Math.Abs(pair.Item.First - pair.Item.Second));
            yield return $"cluster {cluster + 1} has {Words.Percent(share)} of the rows, where it had {Words.Percent(before)}";
        }

        if (metrics.Kinds.HasFlag(DriftKinds.UnscoredRows))
            yield return $"{Words.Percent(metrics.UnscoredShare)} of the rows cannot be scored";
    }

    /// <summary>Says in which way an amount has changed, if that is plain.</summary>
    private static string DescribeChange(SlotDrift slot, FeaturizedColumn? treatment) =>
        slot.MissingShare > 0.5 ? " (mostly missing)"
        : treatment is { NumberOfSlots: > 1 } or { Treatment: ColumnTreatment.Flag } || !(Math.Abs(slot.Shift) > 0.25) ? ""
        : slot.Shift > 0 ? " (higher)" : " (lower)";
}
