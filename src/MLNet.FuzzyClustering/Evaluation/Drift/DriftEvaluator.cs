using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Drift;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Evaluation.Drift;

/// <summary>Reads new rows once, in bounded memory, and has them judged against a stage's baseline.</summary>
internal static class DriftEvaluator
{
    /// <param name="stage">The clustering stage.</param>
    /// <param name="data">The stage's input.</param>
    /// <param name="weightColumnName">The column of row weights, or null for that of training if the data has it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static DriftMetrics Evaluate(
        FuzzyClusteringTransformer stage, IDataView data, string? weightColumnName, CancellationToken cancellation)
    {
        var (model, columns) = (stage.Model, stage.Columns);
        var baseline = model.Summary.Baseline ?? throw BaselineBuilder.LacksSummary("a check for drift");

        // The stage checks the type and the width of its columns.
        stage.GetOutputSchema(data.Schema);
        var inputs = columns.FindInputs(data.Schema);
        weightColumnName ??= baseline.Scales.WeightColumnName is { } usual ? data.Schema.GetColumnOrNull(usual)?.Name : null;
        DataViewSchema.Column[] weights = weightColumnName is null ? [] : [InputColumns.Weights(data.Schema, weightColumnName)];

        using var cursor = data.GetRowCursor([.. inputs, .. weights]);
        var readWeight = weights is [var column] ? ColumnReaders.Weights(cursor, column) : () => 1;
        var read = OpenReader(cursor, inputs, columns.Substitute, baseline.Scales.FillValues, model);
        var (placer, tally) = (new RowPlacer(model), new MeasureTally(model, baseline.Scales));
        int[] slots = Array.ConvertAll(baseline.Scales.Slots, scale => scale.Slot);
        var (values, rows, largestWeight) = (new double[slots.Length], 0L, 0.0);
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (readWeight() is not (> 0 and var weight))
                continue;

            // The weights are taken relative to the largest so far, so that their squares fit a double.
            if (weight > largestWeight)
            {
                tally.Reweight(largestWeight / weight);
                largestWeight = weight;
            }

            var placement = placer.Place(read(), out var point);
            MeasureTally.Gather(point, slots, values);
            tally.Add(values, placement, weight / largestWeight);
            rows++;
        }

        if (rows == 0)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                MessageText.Join(
                    $"The data has no rows{(weights is [] ? "" : " with a weight above 0")}.", "Check its source and any filter."));
        }

        string[] names = data.Schema[columns.Features].GetTexts(OutputColumns.SlotNamesAnnotation);
        return new DriftJudge(baseline, tally.Summarize(), model.NumberOfFeatures)
            .Judge(rows, slot => names.ElementAtOrDefault(slot) is { Length: > 0 } name ? name : $"{columns.Features}[{slot}]");
    }

    /// <summary>
    /// Opens the reader of a row's features, or of its side column. Codes for missing values are read as training read them.
    /// </summary>
    private static FeatureRowReader OpenReader(
        DataViewRow cursor, DataViewSchema.Column[] inputs, IFeatureSubstitute? substitute, FillValue[] fillValues,
        FuzzyClusteringModel model)
    {
        if (substitute?.OpenForScoring(cursor, inputs) is { } readSubstitute)
            return () => readSubstitute();
        var (features, filter) = (new VectorReader(cursor, inputs[0]), new FillValueFilter(fillValues, model.NumberOfFeatures));
        if (model is INeighborhoodModel { SpatialWeight: { } weight })
        {
            // The baseline was measured on the blends that training read.
            var blend = new BlendReader(features, cursor, inputs[1], weight);
            return FeatureRow () => filter.Apply(blend.Read(out _));
        }

        return FeatureRow () => filter.Apply(features.Read());
    }
}
