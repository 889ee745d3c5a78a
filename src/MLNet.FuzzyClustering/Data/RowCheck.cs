namespace MLNet.FuzzyClustering.Data;

/// <summary>Decides which rows can be used, for training and scoring alike.</summary>
internal static class RowCheck
{
    /// <summary>The number of features that the row has, or 0 if the row cannot be used.</summary>
    public static int UsableFeatures(ReadOnlySpan<double> row, MissingValueHandling missingValues)
    {
        int observed = row.Length;
        foreach (double value in row)
        {
            if (double.IsFinite(value))
                continue;
            if (missingValues != MissingValueHandling.UseAvailable || !double.IsNaN(value))
                return 0;
            observed--;
        }

        return observed;
    }
}
