using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>The loaded rows of a fit, in working units, with what is needed to report results in the user's terms.</summary>
/// <param name="Source">The source that the rows were read from.</param>
/// <param name="Rows">The usable rows.</param>
/// <param name="Units">Converts between working units and the user's units.</param>
/// <param name="Statistics">The counts and extremes that were gathered while the rows were read.</param>
internal sealed record TrainingData(IRowSource Source, RowSet Rows, WorkingUnits Units, RowStatistics Statistics)
{
    public string FeatureColumnName => Source.Request.FeatureColumnName;

    /// <summary>
    /// The number of rows that were left out for NaN or infinite features, or for a fill value that is treated as missing.
    /// </summary>
    public long SkippedRows => Statistics.SkippedRows;

    /// <summary>
    /// Chooses the working units for rows that have been read. It throws if no row is usable, or a feature is always missing.
    /// </summary>
    /// <param name="source">The source, which has already been read.</param>
    /// <param name="origin">
    /// The point that was subtracted from the rows, in the user's units. It is NaN for a feature that no row has.
    /// </param>
    /// <param name="statistics">The statistics of all the source's rows.</param>
    /// <param name="toRowSet">Converts the rows to the given units.</param>
    public static TrainingData Of(IRowSource source, double[] origin, RowStatistics statistics, Func<WorkingUnits, RowSet> toRowSet)
    {
        statistics = source.Request.Region?.Include(origin, statistics) ?? statistics;
        CheckUsable(source.Request, origin, statistics);
        var units = statistics.ChooseUnits(origin);
        return new(source, toRowSet(units), units, statistics);
    }

    /// <summary>Returns the sum of the row weights, in working units. That takes a pass only if there is a weight column.</summary>
    public double GetTotalWeight(PassRunner runner) => Source.Request.WeightColumnName is null
        ? Math.ScaleB(Rows.Count, -Units.WeightExponent)
        : Rows.RunPass(new TotalWeightPass(), runner)[0];

    /// <summary>
    /// Returns the effective number of rows, in which a row of weight 2 counts twice. Weights that average less than 1 are treated as
    /// relative, so the result is never below the actual number of rows.
    /// </summary>
    /// <param name="totalWeight">The sum of the weights, in working units.</param>
    public double EffectiveRowCount(double totalWeight)
    {
        // A count beyond what a double represents exactly is as good as infinite.
        const double MostRows = 1e15;
        return Math.Clamp(Units.WeightToUserUnits(totalWeight), Rows.Count, MostRows);
    }

    /// <summary>Throws if no row is usable, or if a feature is missing in every usable row, which leaves its origin NaN.</summary>
    private static void CheckUsable(RowRequest request, double[] origin, RowStatistics statistics)
    {
        if (statistics.Count == 0)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.NoUsableRows,
                $"{Mention.FeatureColumn(request.FeatureColumnName, "The")} has no usable rows. {ExplainNoRows(request, statistics)}");
        }

        if (Array.FindIndex(origin, double.IsNaN) is >= 0 and int slot)
        {
            throw Errors.InvalidOperation(DiagnosticCode.FeatureAlwaysMissing, MessageText.Join(
                $"{Mention.Slots([slot], "Slot", request.FeatureColumnName)} is {request.Rules.Wording.MissingFeature} in every usable "
                + $"row, so no center can have a value for it.",
                "Leave that feature out."));
        }
    }

    /// <summary>Says why no row is usable, with advice: fill values, unusable features, row weights of 0, or empty data.</summary>
    private static MessageText ExplainNoRows(RowRequest request, RowStatistics statistics)
    {
        var (wording, causes) = (request.Rules.Wording, new List<MessageText>());
        if (request.Rules.IgnoresFillValues && request.FillValues?.FirstOrDefault(fill => fill.IsSafeToTreatAsMissing) is { } code)
        {
            causes.Add($"Every row has what looks like a code for missing values, such as {Mention.FillValue(code.Slot, code.Value)} in "
                + $"{Mention.Slots([code.Slot])}. {MessageText.Advice("Replace those with NaN. ")}{wording.SkippedRowAdvice}");
        }
        else if (statistics.SkippedRows > 0)
        {
            causes.Add($"{MessageFormat.Count(statistics.SkippedRows, "row")} had {wording.SkippedRowFault} as features. "
                + $"{wording.SkippedRowAdvice}");
        }

        if (statistics.ZeroWeightRows > 0)
        {
            causes.Add($"{MessageFormat.Count(statistics.ZeroWeightRows, "row")} had 0 in the weight column '{request.WeightColumnName}': "
                + $"give the rows to train on a positive weight.");
        }

        return causes is []
            ? "The data has 0 rows: check its source and any filter before this stage."
            : causes.Aggregate((first, second) => $"{first} {second}");
    }
}
