using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>A source's rows in working units.</summary>
/// <param name="Source">Where they come from.</param>
/// <param name="Rows">The usable rows.</param>
/// <param name="Units">The way back to the user's units.</param>
/// <param name="Statistics">What reading them has found.</param>
internal sealed record TrainingData(IRowSource Source, RowSet Rows, WorkingUnits Units, RowStatistics Statistics)
{
    public string FeatureColumnName => Source.Request.FeatureColumnName;

    /// <summary>The rows left out for their NaN or infinite features.</summary>
    public long SkippedRows => Statistics.SkippedRows;

    /// <summary>Refuses rows that leave nothing to train on, and chooses the units for the others.</summary>
    /// <param name="source">Has been read.</param>
    /// <param name="origin">The point that its rows were shifted to.</param>
    /// <param name="tally">Of all its rows.</param>
    /// <param name="toRowSet">Converts the rows to the given units.</param>
    public static TrainingData Of(IRowSource source, double[] origin, RowStatistics tally, Func<WorkingUnits, RowSet> toRowSet)
    {
        CheckUsable(source.Request, origin, tally);
        var units = tally.ChooseUnits(origin);
        return new(source, toRowSet(units), units, tally);
    }

    /// <summary>The number of rows, with a weight of 2 counted twice. Weights that average less than 1 are taken as shares.</summary>
    /// <param name="totalWeight">The sum of the weights, in working units.</param>
    public double CountRows(double totalWeight)
    {
        // More rows than a double counts exactly are as good as infinitely many.
        const double MostRows = 1e15;
        return Math.Clamp(Units.WeightToOriginal(totalWeight), Rows.Count, MostRows);
    }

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
                $"{Mention.Slots([slot], "Slot", request.FeatureColumnName)} is {request.Rules.Wording.MissingFeature} in every usable row, "
                + $"so no center can have a value for it.",
                "Leave that feature out."));
        }
    }

    private static MessageText ExplainNoRows(RowRequest request, RowStatistics statistics)
    {
        var (wording, causes) = (request.Rules.Wording, new List<MessageText>());
        if (request.Rules.IgnoresFillValues && request.FillValues?.FirstOrDefault(fill => fill.IsBeyondDoubt) is { } code)
        {
            causes.Add($"Every row has what looks like a code for missing values, such as {Mention.FillValue(code.Slot, code.Value)} in "
                + $"{Mention.Slots([code.Slot])}. {MessageText.Advice("Replace those with NaN. ")}{wording.SkippedRowAdvice}");
        }
        else if (statistics.SkippedRows > 0)
        {
            causes.Add(
                $"{MessageFormat.Count(statistics.SkippedRows, "row")} had {wording.SkippedRowFault} as features. {wording.SkippedRowAdvice}");
        }

        if (statistics.WeightlessRows > 0)
        {
            causes.Add($"{MessageFormat.Count(statistics.WeightlessRows, "row")} had 0 in the weight column '{request.WeightColumnName}': "
                + $"give the rows to train on a positive weight.");
        }

        return causes is []
            ? "The data has 0 rows: check its source and any filter before this stage."
            : causes.Aggregate((first, second) => $"{first} {second}");
    }
}
