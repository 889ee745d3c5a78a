using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Drift;

/// <summary>Summarizes the rows of a fit or an update as a <see cref="DriftBaseline"/>.</summary>
internal static class BaselineBuilder
{
    /// <summary>Wider data has only this many slots watched, so that the summary stays small.</summary>
    private const int MostSlots = 1000;

    /// <summary>Creates the error for a model without a baseline. The purpose follows "that".</summary>
    public static InvalidOperationException LacksSummary(string purpose) => Errors.InvalidOperation(
        DiagnosticCode.ModelLacksSummary,
        MessageText.Join(
            $"The model was saved by an earlier version, without the summary of its rows that {purpose} needs.",
            "Refit it once with Fit(data, previousModel), which keeps the cluster numbers."));

    /// <param name="model">The finished model.</param>
    /// <param name="sample">The rows that it has just been fitted to.</param>
    /// <param name="placements">Where the model puts them.</param>
    /// <param name="updated">In an update, the previous model, and otherwise null.</param>
    /// <param name="retained">The share of the earlier rows' weight that is not forgotten.</param>
    public static DriftBaseline Build(
        FuzzyClusteringModel model, UserSample sample, Placement[] placements, FuzzyClusteringModel? updated, double retained)
    {
        var earlier = updated is null ? null : FollowCenters(updated, model);
        double rowCount = sample.Data.Rows.Count + (retained * earlier?.Rows ?? 0);
        int[] slots = earlier?.Scales.Slots.Select(scale => scale.Slot).ToArray()
            ?? model.DistanceSlots?.Distinct().Take(MostSlots).Order().ToArray() ?? sample.FindWidestSlots(MostSlots);
        var supports = FindSupports(model, sample, placements, earlier, retained);
        var rows = new PlacedRows(placements, [.. placements], new Matrix(sample.Count, slots.Length));
        sample.Visit(model, placer => (index, row) =>
        {
            var placement = placer.Place(row, out var point);
            MeasureTally.Gather(point, slots, rows.Values[index]);
            if (placement.Cluster >= 0)
                rows.HeldOut[index] = placer.HoldOut(point, placement, supports[placement.Cluster]);
        });

        var scales = earlier?.Scales ?? ScaleChoice.Choose(model, sample, rows, slots);
        MeasureSummary[] Summarize(Placement[] places)
        {
            var tally = new MeasureTally(model, scales);
            for (int i = 0; i < places.Length; i++)
                tally.Add(rows.Values[i], places[i], sample.Weights[i]);
            return tally.Summarize();
        }

        var summaries = sample.Map([placements, rows.HeldOut], Summarize);
        var measures = summaries[0];
        double relabeled = sample.Weights.Where((_, i) => rows.HeldOut[i].Cluster != placements[i].Cluster).Sum() / sample.Weights.Sum();
        AllowForFit(measures, summaries[1], relabeled, scales.Layout);
        AddSkippedRows(measures, scales.Layout, sample);
        if (earlier is null)
            return new(scales, measures, rowCount, sample.EffectiveRows);
        double weight = sample.EffectiveRows + (retained * earlier.Weight);
        measures = [.. earlier.Measures.Zip(measures, (old, added) => Blend(old, added, sample.EffectiveRows / weight))];
        return new(scales, measures, rowCount, weight);
    }

    /// <summary>Returns a model's baseline with the offsets of its rows measured from the centers that an update has moved.</summary>
    private static DriftBaseline FollowCenters(FuzzyClusteringModel before, FuzzyClusteringModel after)
    {
        var baseline = before.Summary.Baseline!;
        MeasureSummary[] measures = [.. baseline.Measures];
        foreach (var (s, scale) in baseline.Scales.Slots.Index())
        {
            var (change, square) = (0.0, 0.0);
            for (int c = 0; c < before.NumberOfClusters; c++)
            {
                double move =
                    Math.Clamp((before.CenterMatrix[c][scale.Slot] - after.CenterMatrix[c][scale.Slot]) / scale.OffsetWidth, -1, 1);
                double share = measures[MeasureLayout.InCluster(c)].Mean;
                (change, square) = (change + (share * move), square + (share * move * move));
            }

            // Offsets are clipped, so a move changes them by less than its length. The allowance covers the difference.
            ref var offset = ref measures[baseline.Scales.Layout.Of(s, SlotMeasure.Offset)];
            float allowance = (float)(2 * square);
            offset = offset with
            {
                Mean = (float)Math.Clamp(offset.Mean + change, 0, 1),
                Below = offset.Below + allowance,
                Above = offset.Above + allowance,
            };
        }

        return baseline with { Measures = measures };
    }

    private static ClusterSupport[] FindSupports(
        FuzzyClusteringModel model, UserSample sample, Placement[] placements, DriftBaseline? earlier, double retained)
    {
        var (weights, distances) = (new double[model.NumberOfClusters], new double[model.NumberOfClusters]);
        foreach (var (placement, weight) in placements.Zip(sample.Weights).Where(row => row.First.Cluster >= 0))
        {
            weights[placement.Cluster] += weight;
            distances[placement.Cluster] += weight * placement.Distance;
        }

        double total = weights.Sum(), newRows = sample.Data.Rows.Count, earlierRows = retained * earlier?.Rows ?? 0;
        return [.. weights.Select((weight, c) => new ClusterSupport(
            (newRows * weight / total) + (earlierRows * earlier?.Measures[MeasureLayout.InCluster(c)].Mean ?? 0), newRows + earlierRows,
            distances[c] / weight))];
    }

    /// <summary>
    /// Allows for the difference between a model's own rows and fresh ones. Fresh rows may be as far from their clusters as the held-out
    /// ones are. Which labels they get is less certain, and not known at all if holding out relabels every row.
    /// </summary>
    private static void AllowForFit(MeasureSummary[] measures, MeasureSummary[] heldOut, double relabeled, MeasureLayout layout)
    {
        foreach (int at in new[] { MeasureLayout.Unfamiliar, MeasureLayout.Remoteness })
        {
            float rise = heldOut[at].Mean - measures[at].Mean;
            measures[at] = measures[at] with { Below = Math.Max(-rise, 0), Above = Math.Max(rise, 0) };
        }

        foreach (int at in Enumerable.Range(0, layout.Clusters).Select(MeasureLayout.InCluster)
            .Concat(Enumerable.Range(0, layout.Slots).Select(s => layout.Of(s, SlotMeasure.Offset))))
        {
            float allowance = (float)((2 * Math.Abs(heldOut[at].Mean - measures[at].Mean)) + (relabeled * relabeled));
            measures[at] = measures[at] with { Below = allowance, Above = allowance };
        }
    }

    /// <summary>
    /// The sample has none of the rows that training skipped. They count as rows that cannot be scored, and any slot may be the one that
    /// they lacked.
    /// </summary>
    private static void AddSkippedRows(MeasureSummary[] measures, MeasureLayout layout, UserSample sample)
    {
        float share = (float)((double)sample.Data.SkippedRows / (sample.Data.SkippedRows + sample.Data.Rows.Count));
        ref var unscored = ref measures[MeasureLayout.Unscored];
        float mean = unscored.Mean + ((1 - unscored.Mean) * share);
        unscored = new(mean, mean * (1 - mean), unscored.Rows);
        for (int s = 0; s < layout.Slots; s++)
        {
            ref var missing = ref measures[layout.Of(s, SlotMeasure.Missing)];
            missing = missing with { Mean = (1 - share) * missing.Mean, Above = share };
        }
    }

    /// <summary>Returns the summary of two sets of rows together, in which the second has the given share of the weight.</summary>
    private static MeasureSummary Blend(MeasureSummary old, MeasureSummary added, double share)
    {
        if (old.Rows == 0 || added.Rows == 0)
            return added.Rows == 0 ? old : added;
        float Mix(double first, double second) => (float)(first + (share * (second - first)));
        return new(
            Mix(old.Mean, added.Mean),
            (float)(Mix(old.Variance, added.Variance) + (share * (1 - share) * Math.Pow(added.Mean - old.Mean, 2))),
            (float)(1 / ((Math.Pow(1 - share, 2) / old.Rows) + (share * share / added.Rows))),
            Mix(old.Below, added.Below), Mix(old.Above, added.Above));
    }
}
