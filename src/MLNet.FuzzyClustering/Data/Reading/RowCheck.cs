using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Decides which rows can be used, for training and scoring alike.</summary>
internal static class RowCheck
{
    /// <summary>Returns the number of features that are not missing in the row, or 0 if the row cannot be used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountUsableFeatures(FeatureRow row, MissingValueHandling missingValues) =>
        RowMath.AreFinite(row.Values) ? row.Length : CountObserved(row, missingValues);

    /// <summary>
    /// Counts the features that are not NaN. Returns 0 if a value is infinite, or if one is NaN and the handling is not
    /// <see cref="MissingValueHandling.UseAvailable"/>.
    /// </summary>
    private static int CountObserved(FeatureRow row, MissingValueHandling missingValues)
    {
        int observed = row.Length;
        foreach (double value in row.Values)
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
