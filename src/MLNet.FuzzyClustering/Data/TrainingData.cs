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
    /// <summary>What the rows take in memory, or would if they were held.</summary>
    public long Bytes { get; init; }

    /// <summary>The number of rows, with a weight of 2 counted twice. Weights that average less than 1 are taken as shares.</summary>
    /// <param name="totalWeight">The sum of the weights, in working units.</param>
    public double CountRows(double totalWeight)
    {
        // More rows than a double counts exactly are as good as infinitely many.
        const double MostRows = 1e15;
        return Math.Clamp(Units.WeightToOriginal(totalWeight), Rows.Count, MostRows);
    }

    public static TrainingData Load(RowSource source, MemoryBudget budget)
    {
        List<LocalBlock> held = [];
        List<int>? fingerprints = null;
        (long count, long bytes, long? stored, bool hasMissing) = (0, 0, null, false);
        (int lengthExponent, int weightExponent) = (int.MinValue, int.MinValue);

        foreach (var local in source.Read(columns => fingerprints is null ? Panel.Aligned(columns) : Panel.Transient(columns), budget))
        {
            (count, bytes) = (count + local.Block.Count, bytes + local.Block.Bytes);
            stored = (stored ?? 0) + local.Block.Sparse?.Values.Length;
            hasMissing |= local.Block.HasMissing;
            lengthExponent = Math.Max(lengthExponent, local.LengthExponent ?? int.MinValue);
            weightExponent = Math.Max(weightExponent, local.WeightExponent);
            if (fingerprints is null && budget.IsExceededBy(count, bytes))
                (fingerprints, held) = ([.. held.Select(block => block.Fingerprint())], []);
            if (fingerprints is null)
                held.Add(local);
            else
                fingerprints.Add(local.Fingerprint());
        }

        CheckUsable(source, count);
        var units = new WorkingUnits(source.Origin, lengthExponent == int.MinValue ? 0 : lengthExponent, weightExponent);
        var blocks = fingerprints is null ? held.ConvertAll(block => block.MoveTo(units)) : Stream(source, budget, units, fingerprints);
        var rows = new RowSet(blocks, count, source.Origin.Length, hasMissing, stored);
        return new(source.FeatureColumnName, rows, units, source.SkippedRows, fingerprints is not null) { Bytes = bytes };
    }

    private static IEnumerable<RowBlock> Stream(RowSource source, MemoryBudget budget, WorkingUnits units, List<int> fingerprints)
    {
        int index = 0;
        foreach (var local in source.Read(Panel.Transient, budget))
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
