using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>A source's rows in working units: held in memory if they fit the budget, and otherwise read again on each pass.</summary>
/// <param name="FeatureColumnName">Where they come from.</param>
/// <param name="Rows">The usable rows.</param>
/// <param name="Units">The way back to the user's units.</param>
/// <param name="SkippedRows">The rows left out for their NaN or infinite features.</param>
/// <param name="IsStreamed">Whether each pass reads the source.</param>
internal sealed record TrainingData(string FeatureColumnName, RowSet Rows, WorkingUnits Units, long SkippedRows, bool IsStreamed)
{
    public static long DefaultBudgetBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>The number of rows, with a weight of 2 counted twice. Weights that average less than 1 are taken as shares.</summary>
    /// <param name="totalWeight">The sum of the weights, in working units.</param>
    public double CountRows(double totalWeight)
    {
        // More rows than a double counts exactly are as good as infinitely many.
        const double MostRows = 1e15;
        return Math.Clamp(Units.WeightToOriginal(totalWeight), Rows.Count, MostRows);
    }

    /// <param name="source">The rows.</param>
    /// <param name="budgetBytes">The most memory that they may be held in.</param>
    /// <param name="rowsHeldAnyway">Data of up to this many rows is held whatever the budget.</param>
    public static TrainingData Load(RowSource source, long budgetBytes, long rowsHeldAnyway = 0)
    {
        int dimensions = source.Origin.Length;
        long blockBytes = (long)(dimensions + (source.WeightColumnName is null ? 0 : 1)) * Panel.Height * sizeof(float)
            + (source.Rules.Knots is null ? 0 : KnotPanel.Bytes(dimensions));
        List<LocalBlock> held = [];
        List<int>? fingerprints = null;
        (long count, bool hasMissing) = (0, false);
        (int lengthExponent, int weightExponent) = (int.MinValue, int.MinValue);

        foreach (var local in source.Read(columns => fingerprints is null ? Panel.Aligned(columns) : Panel.Transient(columns)))
        {
            count += local.Block.Count;
            hasMissing |= local.Block.HasMissing;
            lengthExponent = Math.Max(lengthExponent, local.LengthExponent ?? int.MinValue);
            weightExponent = Math.Max(weightExponent, local.WeightExponent);

            // A single block is always held: streaming it would take as much memory.
            if (fingerprints is null && count > Math.Max(rowsHeldAnyway, Panel.Height) && (held.Count + 1) * blockBytes > budgetBytes)
                (fingerprints, held) = ([.. held.Select(block => block.Fingerprint())], []);
            if (fingerprints is null)
                held.Add(local);
            else
                fingerprints.Add(local.Fingerprint());
        }

        CheckUsable(source, count);
        var units = new WorkingUnits(source.Origin, lengthExponent == int.MinValue ? 0 : lengthExponent, weightExponent);
        var blocks = fingerprints is null ? held.ConvertAll(block => block.MoveTo(units)) : Stream(source, units, fingerprints);
        var rows = new RowSet(blocks, count, dimensions, hasMissing);
        return new(source.FeatureColumnName, rows, units, source.SkippedRows, fingerprints is not null);
    }

    private static IEnumerable<RowBlock> Stream(RowSource source, WorkingUnits units, List<int> fingerprints)
    {
        int index = 0;
        foreach (var local in source.Read(Panel.Transient))
        {
            if (index == fingerprints.Count || local.Fingerprint() != fingerprints[index++])
                throw Changed(source);
            yield return local.MoveTo(units);
        }

        if (index < fingerprints.Count)
            throw Changed(source);
    }

    private static InvalidOperationException Changed(RowSource source) =>
        new($"The rows of the feature column '{source.FeatureColumnName}' changed between two passes. They are read on each pass "
            + "because they exceed MemoryBudgetMb. Raise the budget, or use a source that gives the same rows in the same order.");

    private static void CheckUsable(RowSource source, long count)
    {
        string name = source.FeatureColumnName;
        if (count == 0)
        {
            List<string> causes = [];
            if (source.SkippedRows > 0)
                causes.Add($"{Text.Count(source.SkippedRows, "row")} had {source.Rules.Fault} as features. {source.Rules.Cure}");

            if (source.WeightlessRows > 0)
            {
                causes.Add($"{Text.Count(source.WeightlessRows, "row")} had 0 in the weight column '{source.WeightColumnName}': "
                    + "give the rows to train on a positive weight.");
            }

            throw new InvalidOperationException($"The feature column '{name}' has no usable rows. "
                + (causes.Count > 0
                    ? string.Join(" ", causes)
                    : "The data has 0 rows: check its source and any filter before this stage."));
        }

        int slot = Array.FindIndex(source.Origin, double.IsNaN);
        if (slot >= 0)
        {
            throw new InvalidOperationException($"Slot {slot} (counted from 0) of the feature column '{name}' is "
                + $"{(source.Rules.Knots is null ? "NaN" : "NaN, or without any limit,")} in every usable row, "
                + "so no center can have a value for it. Leave that feature out.");
        }
    }
}
