using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// A value that lies so far from all the others of its feature that it is most likely a code for missing data, such as −999 or 1e30.
/// Training warns about it, and some trainers treat it as missing. All values are in the user's units.
/// </summary>
/// <param name="Slot">The slot in which it was found.</param>
/// <param name="IsInAnySlot">Whether it was found among the pooled values of sparse rows, so that other slots may have it too.</param>
/// <param name="Value">The suspected code.</param>
/// <param name="Rows">The number of rows that have it.</param>
/// <param name="Least">The smallest of the feature's ordinary values.</param>
/// <param name="Greatest">The largest of the feature's ordinary values.</param>
/// <param name="IsSafeToTreatAsMissing">
/// Whether it is safe to treat it as a missing value. Otherwise it may be a true value that sets one cluster apart.
/// </param>
internal sealed record FillValue(
    int Slot, bool IsInAnySlot, double Value, long Rows, double Least, double Greatest, bool IsSafeToTreatAsMissing) : IPortable
{
    // The least gap between a fill value and the ordinary values, as a multiple of their range. The smaller limit applies to a value that
    // looks like a code, or that repeats exactly in a feature with many distinct values, because a distant cluster would have some spread.
    // Any other value at that distance is an outlier, or one level of a category.
    private const double LeastGapIfLikelyCode = 20, LeastGapOtherwise = 1e4;

    // A value that occurs in at least this share of the rows, and does not look like a code, may be the constant level of one cluster.
    private const double RareShare = 0.1;

    // A feature can have up to this many codes below its ordinary values, and as many above them.
    private const int MostCodesAtOneEnd = 2;

    // Data with fewer rows than this is not searched for fill values.
    private const int FewestRows = 21;

    object?[] IPortable.Arguments => [Slot, IsInAnySlot, Value, Rows, Least, Greatest, IsSafeToTreatAsMissing];

    /// <summary>Finds the fill values among the extreme values that the first reading collected.</summary>
    public static FillValue[] Find(RowStatistics statistics)
    {
        if (statistics.Extremes is not { } extremes || statistics.Count < FewestRows)
            return [];
        ValueSplit[] features = [.. Enumerable.Range(0, extremes.Count).Select(j => SplitOffExtremes(extremes, j, statistics.Count))];
        double widestRange = features.Max(split => split.Range);

        // A value dominates if its gap is large even compared with the widest ordinary range of any feature.
        bool Dominates(ValueSplit split, Extreme outlier) => split.Gap(outlier) >= LeastGapIfLikelyCode * widestRange;

        // An exact 0 is more often a true value, as of a machine that is off.
        bool MayBeMissing(ValueSplit split, Extreme outlier) =>
            outlier.Value != 0 && 2 * split.Outliers.Sum(other => other.Rows) < statistics.Count;
        bool IsCode(ValueSplit split, Extreme outlier) =>
            split.Gap(outlier) >= LeastGapOtherwise * (split.HasManyValues ? split.Range : widestRange)
            || (Dominates(split, outlier) && (IsWrittenAsCode(outlier.Value) || outlier.Rows < RareShare * statistics.Count));

        // Data that has such a code in one feature is taken to have codes in the others too, where a normalizer may have shrunk them.
        bool hasCodes = features.Any(split => split.Outliers.Any(outlier => MayBeMissing(split, outlier) && IsCode(split, outlier)));
        return
        [
            .. from split in features
               from outlier in split.Outliers
               where split.HasManyValues || Dominates(split, outlier) || IsWrittenAsCode(outlier.Value)
               select new FillValue(
                   outlier.Slot, extremes.IsPooled, outlier.Value, outlier.Rows, split.Least, split.Greatest,
                   IsSafeToTreatAsMissing: hasCodes && MayBeMissing(split, outlier)),
        ];
    }

    /// <summary>
    /// Returns whether a value looks like a code: its magnitude is at least 99 and begins with nines, as in 99, −999 and 9998, or is a
    /// power of ten from 1e8 up, which is what 99999999 rounds to in a float.
    /// </summary>
    public static bool IsWrittenAsCode(double value)
    {
        double size = Math.Abs(value), leading = size / Math.Pow(10, Math.Ceiling(Math.Log10(size) - 1e-7));
        return size >= 99 && leading >= 0.99 && (leading < 1 - 1e-9 || size >= 1e8);
    }

    /// <summary>
    /// Splits a feature's values into ordinary values and outliers, by removing from both ends as many distinct values as possible such
    /// that each removed value lies far enough from those that remain.
    /// </summary>
    private static ValueSplit SplitOffExtremes(SlotExtremes extremes, int feature, long rows)
    {
        const int Innermost = SlotExtremes.ValuesPerEnd - 1;
        bool hasManyValues = extremes.Greatest(feature, Innermost).Value > extremes.Least(feature, Innermost).Value;
        for (int removed = 2 * MostCodesAtOneEnd; ; removed--)
        {
            for (int removedAbove = Math.Max(removed - MostCodesAtOneEnd, 0);
                removedAbove <= Math.Min(removed, MostCodesAtOneEnd);
                removedAbove++)
            {
                var split = new ValueSplit(
                    extremes.Least(feature, removed - removedAbove).Value,
                    extremes.Greatest(feature, removedAbove).Value,
                    [
                        .. Enumerable.Range(0, removedAbove).Select(rank => extremes.Greatest(feature, rank)),
                        .. Enumerable.Range(0, removed - removedAbove).Select(rank => extremes.Least(feature, rank)),
                    ],
                    hasManyValues);
                bool IsRepeated(Extreme outlier) => hasManyValues && outlier.Rows > 1 && 2 * outlier.Rows < rows;
                bool IsFar(Extreme outlier) => IsWrittenAsCode(outlier.Value) && 2 * outlier.Rows < rows
                    ? split.Gap(outlier) >= LeastGapIfLikelyCode * split.Range
                    : split.Range > 0
                        && split.Gap(outlier) >= (IsRepeated(outlier) ? LeastGapIfLikelyCode : LeastGapOtherwise) * split.Range;
                if (removed == 0 || (split.Range >= 0 && Array.TrueForAll(split.Outliers, IsFar)))
                    return split;
            }
        }
    }

    /// <summary>The range of a feature's ordinary values, and the extreme values that were split off from them.</summary>
    /// <param name="Least">The smallest ordinary value.</param>
    /// <param name="Greatest">The largest ordinary value.</param>
    /// <param name="Outliers">The values that were split off.</param>
    /// <param name="HasManyValues">Whether the feature has at least twice <see cref="SlotExtremes.ValuesPerEnd"/> distinct values.</param>
    private sealed record ValueSplit(double Least, double Greatest, Extreme[] Outliers, bool HasManyValues)
    {
        public double Range => Greatest - Least;

        public double Gap(Extreme outlier) => Math.Max(outlier.Value - Greatest, Least - outlier.Value);
    }
}
