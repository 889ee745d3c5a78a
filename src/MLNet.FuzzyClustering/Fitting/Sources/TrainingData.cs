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

    private static void CheckUsable(RowRequest request, double[] origin, RowStatistics tally)
    {
        var (name, weights, rules, fills) = request;
        if (tally.Count == 0)
        {
            List<string> causes = [];
            if (rules.IgnoresFillValues && fills?.FirstOrDefault(fill => fill.IsBeyondDoubt) is { } code)
            {
                causes.Add($"Every row has what looks like a code for missing values, such as {MessageFormat.Exact(code.Value)} in slot {code.Slot} "
                    + $"(counted from 0). Replace those with NaN. {rules.Wording.SkippedRowAdvice}");
            }
            else if (tally.SkippedRows > 0)
            {
                causes.Add($"{MessageFormat.Count(tally.SkippedRows, "row")} had {rules.Wording.SkippedRowFault} as features. {rules.Wording.SkippedRowAdvice}");
            }

            if (tally.WeightlessRows > 0)
            {
                causes.Add($"{MessageFormat.Count(tally.WeightlessRows, "row")} had 0 in the weight column '{weights}': "
                    + "give the rows to train on a positive weight.");
            }

            throw new InvalidOperationException($"The feature column '{name}' has no usable rows. "
                + (causes.Count > 0
                    ? string.Join(" ", causes)
                    : "The data has 0 rows: check its source and any filter before this stage."));
        }

        int slot = Array.FindIndex(origin, double.IsNaN);
        if (slot >= 0)
        {
            throw new InvalidOperationException($"Slot {slot} (counted from 0) of the feature column '{name}' is "
                + $"{rules.Wording.MissingFeature} in every usable row, "
                + "so no center can have a value for it. Leave that feature out.");
        }
    }
}
