using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>
/// Prepares a fit for a trainer: it reads the data, checks it against the options, and creates the <see cref="FitContext"/>.
/// </summary>
internal static class FitPreparation
{
    // An initial center may lie up to 2^24 times as far from the origin as the farthest row. Much beyond that, its distances overflow a
    // float. The limit is in working units.
    private const double FurthestInitialCenter = 1L << (WorkingUnits.LargestExponent + 24);

    /// <summary>
    /// Checks the input columns, and opens the data view as a source. Within a sweep, the source shares its rows with the other trials.
    /// </summary>
    public static ViewSource OpenSource(IDataView input, FuzzyClusteringOptions options, TrainingLog log)
    {
        var source = new ViewSource(input, options.Request, TrialScope.Current?.Rows, options.CancellationToken);
        options.RowRules.DistanceMatrix?.RequireNotNormalized(input.Schema);
        if (options.Columns is { Neighbors: { } neighbors, Features: var features }
            && input.Schema[features].IsNormalized() != input.Schema[neighbors].IsNormalized())
        {
            log.Warn(
                DiagnosticCode.NeighborhoodInOtherUnits,
                $"Only one of {Mention.Columns([features, neighbors])} has been normalized, so they may be in different units, and the "
                    + $"clusters would then mean nothing.",
                "Scale the features first, and compute the neighborhood from the scaled values.");
        }

        return source;
    }

    /// <summary>Loads the rows and creates the context, for a trainer that is given the count.</summary>
    public static FitContext CreateContext(IRowSource source, FixedCountClusteringOptions options, TrainingLog log)
    {
        int dimensions = source.Dimensions;
        options.CheckWidth(dimensions);
        var classes = KnownLabels.Open(source, options, log);

        // The search holds its sample in memory. If the data is small enough to be used whole as the sample, streaming it would only add to
        // the memory.
        bool drawsSample = options.InitialCenters is null && options.Previous is not { IsUpdate: true };
        long rowsAlwaysHeld = drawsSample ? FitSettings.MostRowsWithoutSampling(options.SampleSize(dimensions)) : 0;
        var data = Load(source, options, rowsAlwaysHeld, log);
        options.CheckRows(data);
        return CreateContext(data, options, KnownLabels.Place(classes, data, options));
    }

    /// <summary>
    /// Loads the rows and creates the context, for a trainer that finds the count. <see cref="FitSettings.Clusters"/> is the maximum count,
    /// lowered to the number of distinct rows if there are fewer.
    /// </summary>
    public static FitContext CreateContext(IRowSource source, VariableCountClusteringOptions options, TrainingLog log)
    {
        int sampleSize = FitSettings.SampleSizeFor(options.MaximumNumberOfClusters);
        var data = Load(source, options, FitSettings.MostRowsWithoutSampling(sampleSize), log);
        var distinct = data.Rows.FindDistinct(options.MaximumNumberOfClusters, options.CancellationToken);
        if (distinct.Count < options.MinimumNumberOfClusters)
            throw TooFewRows(nameof(options.MinimumNumberOfClusters), options.MinimumNumberOfClusters, distinct.Count, data, options);

        var settings = new FitSettings(
            distinct.Count, InitialCenters: null, options.MaximumNumberOfIterations, options.OptimizationTolerance,
            options.NumberOfRestarts, sampleSize, options.Seed!.Value, options.Progress)
        {
            Previous = options.Previous?.ToWorking(data.Units),
        };
        return new(data, settings, distinct, CreateRunner(options));
    }

    /// <summary>
    /// Loads the rows, a second time if fill values require it, and warns about skipped rows and fill values. Data of up to
    /// <paramref name="rowsAlwaysHeld"/> rows is held in memory whatever the budget.
    /// </summary>
    public static TrainingData Load(IRowSource source, FuzzyClusteringOptions options, long rowsAlwaysHeld, TrainingLog log)
    {
        var budget = MemoryBudget.Of(options.MemoryBudgetMb, rowsAlwaysHeld);
        var data = source.Load(budget);
        var (fills, skipped) = (FillValue.Find(data.Statistics), data.SkippedRows);
        bool ignoresFills = source.Request.Rules.IgnoresFillValues && fills.Any(fill => fill.IsSafeToTreatAsMissing);

        // The rows are read again if fill values are to be treated as missing, or if the origin lies on a fill value. Such an origin leaves
        // a float no digits for the differences between the other rows.
        if (ignoresFills || fills.Any(fill => !fill.IsInAnySlot && data.Units.Origin[fill.Slot] == fill.Value))
        {
            source.Reset(source.Request with { FillValues = [.. source.Request.FillValues ?? [], .. fills] });
            data = source.Load(budget);
        }

        LogData(data, skipped, budget, options.Request.FillValues is not null, log);

        // Precomputed distances have no missing values, so a very long one is what it seems.
        if (fills is not [] && !options.IsTrial && source.Request.Rules.DistanceMatrix is null)
            log.Warn(DiagnosticCode.FillValue, FillValueWarning.Format(fills, data, ignoresFills, data.SkippedRows - skipped));
        return data;
    }

    /// <summary>Creates the context for rows that are already loaded.</summary>
    public static FitContext CreateContext(TrainingData data, FixedCountClusteringOptions options, KnownClasses? known = null)
    {
        var distinct = data.Rows.FindDistinct(options.NumberOfClusters, options.CancellationToken);
        if (distinct.Count < options.NumberOfClusters && options.Previous is not { IsUpdate: true })
            throw TooFewRows(nameof(options.NumberOfClusters), options.NumberOfClusters, distinct.Count, data, options);

        var previous = options.Previous?.ToWorking(data.Units);
        var initialCenters = options.Previous is { IsStart: true } ? previous!.Centers
            : options.GetInitialCenters() is { } given ? ToWorking(given, data.Units)
            : null;
        var settings = new FitSettings(
            options.NumberOfClusters, initialCenters, options.MaximumNumberOfIterations, options.OptimizationTolerance,
            options.NumberOfRestarts, options.SampleSize(data.Rows.Dimensions), options.Seed!.Value, options.Progress)
        {
            Known = known,
            Previous = previous,
            WarmStartCenters = options.WarmStartCenters is { } found ? data.Units.ToWorking(Matrix.FromRows(found)) : null,
        };
        return new(data, settings, distinct, CreateRunner(options));
    }

    public static PassRunner CreateRunner(FuzzyClusteringOptions options) =>
        new(options.NumberOfThreads ?? Environment.ProcessorCount, options.CancellationToken);

    /// <summary>
    /// Creates the error for fewer distinct rows than an option asks for. It reads the source again to tell whether the data really has no
    /// more, or rounding to single precision has merged some.
    /// </summary>
    public static InvalidOperationException TooFewRows(
        string option, int clusters, int distinct, TrainingData data, FuzzyClusteringOptions options) =>
        data.Source.ReadDistinct(distinct + 1).Length > distinct
            ? Errors.InvalidOperation(
                DiagnosticCode.PrecisionLoss,
                $"{option} is {clusters}, but only {MessageFormat.Count(distinct, "row")} can be told apart. "
                + $"{PrecisionLossMessage.Explain(data, CreateRunner(options))}")
            : Errors.InvalidOperation(DiagnosticCode.TooFewRows, MessageText.Join(
                $"{option} is {clusters}, but {Mention.FeatureColumn(data.FeatureColumnName)} has only "
                + $"{MessageFormat.Count(distinct, "distinct row")} among its {MessageFormat.Count(data.Rows.Count, "usable row")}.",
                $"Lower {option} to at most {distinct}, or add data."));

    /// <summary>
    /// Logs the size of the data and whether it exceeds the memory budget, and warns about skipped rows. <paramref name="skipped"/> leaves
    /// out the rows that were skipped for a fill value, which have their own warning unless the previous model knew the value.
    /// </summary>
    private static void LogData(TrainingData data, long skipped, MemoryBudget budget, bool hasKnownCodes, TrainingLog log)
    {
        var (rows, rules) = (data.Rows, data.Source.Request.Rules);
        log.Info($"Training on {MessageFormat.Count(rows.Count, "row")} of {MessageFormat.Count(rows.Dimensions, "feature")}"
            + (rows.IsSparse ? $", kept sparse at {MessageFormat.Number(rows.ValuesPerRow, digits: 3)} values a row. " : ". ")
            + $"They take {MessageFormat.Megabytes(data.Statistics.Bytes)}"
            + (data.Statistics.IsStreamed ? ", which exceeds MemoryBudgetMb, so they are read again on each pass." : "."));

        // RowsAlwaysHeld is the largest number of rows that are used without sampling, which is twice the sample size.
        long searched = rows.Count > budget.RowsAlwaysHeld ? budget.RowsAlwaysHeld / 2 : rows.Count;
        if ((double)data.Statistics.Bytes * searched / rows.Count is var bytes && bytes > budget.Bytes)
        {
            log.Info($"The search has to hold {MessageFormat.Count(searched, "row")}, which take {MessageFormat.Megabytes(bytes)}, "
                + $"over MemoryBudgetMb.");
        }

        if (skipped > 0)
        {
            log.Warn(
                DiagnosticCode.SkippedRows,
                $"Skipped {MessageFormat.Count(skipped, "row")} with {rules.Wording.SkippedRowFault} in "
                + $"{Mention.FeatureColumn(data.FeatureColumnName)}"
                + $"{(hasKnownCodes ? ", or with a code that the model takes for a missing value" : "")}. "
                + $"{rules.Wording.SkippedRowAdvice}");
        }
    }

    /// <summary>Converts the initial centers from the user's units to working units, and throws if one is too far from the rows.</summary>
    private static Matrix ToWorking(Matrix initialCenters, WorkingUnits units)
    {
        var centers = units.ToWorking(initialCenters);
        int far = Array.FindIndex(centers.Values, value => Math.Abs(value) > FurthestInitialCenter);
        if (far >= 0)
        {
            throw FixedCountClusteringOptions.BadCenters(
                $"has {MessageFormat.Number(initialCenters.Values[far])} at [{far / centers.Columns}]"
                + $"[{far % centers.Columns}], which is millions of times further out than any row. Give the centers in the units "
                + "of the feature column, after any normalization.");
        }

        return centers;
    }
}
