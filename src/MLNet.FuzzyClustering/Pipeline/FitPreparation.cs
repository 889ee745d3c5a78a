using Microsoft.ML;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>Reads the data, checks it against the options, and sets up the loop.</summary>
internal static class FitPreparation
{
    // An initial center may lie 2^24 times as far out as the furthest row. Much beyond that, its distances overflow a float.
    private const double FurthestInitialCenter = 1L << (WorkingUnits.LargestExponent + 24);

    public static Fitter CreateFitter(
        IDataView input, FixedCountClusteringOptions options, MissingValueHandling missingValues, TrainingLog log)
    {
        var cancellation = options.CancellationToken;
        var source = new RowSource(input, options.FeatureColumnName, options.ExampleWeightColumnName, missingValues, cancellation);
        var initialCenters = options.GetInitialCenters(source.Origin.Length);

        // The search holds its sample, so streaming rows that are their own sample would only add to the memory.
        long budget = (long?)options.MemoryBudgetMb << 20 ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        var data = TrainingData.Load(source, budget, initialCenters is null ? Fitter.LargestUnsampled(options.NumberOfClusters) : 0);
        LogData(data, source, log);

        var distinct = DistinctRows.Find(data.Rows, options.NumberOfClusters, cancellation);
        if (distinct.Count < options.NumberOfClusters)
            throw TooFewRows(options.NumberOfClusters, distinct.Count, data, source);

        var settings = new FitSettings(
            options.NumberOfClusters, initialCenters is null ? null : ToWorking(initialCenters, data.Units),
            options.MaximumNumberOfIterations, options.OptimizationTolerance, options.NumberOfRestarts, options.Seed!.Value,
            options.Progress);
        return new(data, settings, distinct, new PassRunner(options.NumberOfThreads ?? Environment.ProcessorCount, cancellation));
    }

    private static InvalidOperationException TooFewRows(int clusters, int distinct, TrainingData data, RowSource source) => new(
        $"NumberOfClusters is {clusters}, but " + (source.HasMoreDistinctRowsThan(distinct)
            ? $"only {Text.Count(distinct, "row")} can be told apart. {WideRange.Explain(data)}"
            : $"the feature column '{data.FeatureColumnName}' has only {Text.Count(distinct, "distinct row")} among its "
                + $"{Text.Count(data.Rows.Count, "usable row")}. Lower NumberOfClusters to at most {distinct}, or add data."));

    private static void LogData(TrainingData data, RowSource source, TrainingLog log)
    {
        log.Info($"Training on {Text.Count(data.Rows.Count, "row")} of {Text.Count(data.Rows.Dimensions, "feature")}"
            + (data.IsStreamed ? ", which exceed MemoryBudgetMb and are read again on each pass." : "."));
        if (data.SkippedRows > 0)
        {
            log.Warn($"Skipped {Text.Count(data.SkippedRows, "row")} with NaN or infinite values in the feature column "
                + $"'{data.FeatureColumnName}'. {source.CureForSkippedRows}");
        }
    }

    private static Matrix ToWorking(Matrix initialCenters, WorkingUnits units)
    {
        var centers = units.ToWorking(initialCenters);
        int far = Array.FindIndex(centers.Values, value => Math.Abs(value) > FurthestInitialCenter);
        if (far >= 0)
        {
            throw FixedCountClusteringOptions.BadCenters($"has {Text.Of(initialCenters.Values[far])} at [{far / centers.Columns}]"
                + $"[{far % centers.Columns}], which is millions of times further out than any row. Give the centers in the units "
                + "of the feature column, after any normalization.");
        }

        return centers;
    }
}
