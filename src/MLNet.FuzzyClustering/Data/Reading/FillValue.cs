using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// A value that lies so far from all the others of its feature that it is most likely a code for missing data, as −999 or 1e30 is.
/// </summary>
/// <param name="Slot">Its feature.</param>
/// <param name="IsInAnySlot">Whether it was found among the pooled values of sparse rows, so that other slots may have it too.</param>
/// <param name="Value">The value.</param>
/// <param name="Rows">How many rows have it.</param>
/// <param name="Least">The least of the feature's ordinary values.</param>
/// <param name="Greatest">The greatest of them.</param>
/// <param name="IsBeyondDoubt">Whether it is safe to take it for a missing value. Otherwise it may be what marks a cluster.</param>
internal sealed record FillValue(
    int Slot, bool IsInAnySlot, double Value, long Rows, double Least, double Greatest, bool IsBeyondDoubt) : IPortable
{
    // The least gap to the ordinary values, in their ranges. The smaller holds for a value that is written as a code, or that repeats
    // beside many that differ, since a far cluster would have a spread. Any other is an outlier, or one level of a category.
    private const double GapIfRepeated = 20, GapOtherwise = 1e4;

    // A value that more of the rows have, and that is not written as a code, may be the constant level of one cluster.
    private const double RareShare = 0.1;

    // A feature can have this many codes at each end.
    private const int MostAtOneEnd = 2;
    private const int FewestRows = 21;

    object?[] IPortable.Arguments => [Slot, IsInAnySlot, Value, Rows, Least, Greatest, IsBeyondDoubt];

    public static FillValue[] Find(RowStatistics tally)
    {
        if (tally.Extremes is not { } extremes || tally.Count < FewestRows)
            return [];
        Ends[] features = [.. Enumerable.Range(0, extremes.Count).Select(j => Peel(extremes, j, tally.Count))];
        double widest = features.Max(ends => ends.Range);
        bool Dominates(Ends ends, Extreme outer) => ends.Gap(outer) >= GapIfRepeated * widest;

        // An exact 0 is more often a true value, as of a machine that is off.
        bool MayBeMissing(Ends ends, Extreme outer) => outer.Value != 0 && 2 * ends.Outer.Sum(other => other.Rows) < tally.Count;
        bool IsCode(Ends ends, Extreme outer) => ends.Gap(outer) >= GapOtherwise * (ends.HasManyValues ? ends.Range : widest)
            || (Dominates(ends, outer) && (IsWrittenAsCode(outer.Value) || outer.Rows < RareShare * tally.Count));

        // Data that has such a code in one feature is taken to have codes in the others too, where a normalizer may have shrunk them.
        bool hasCodes = features.Any(ends => ends.Outer.Any(outer => MayBeMissing(ends, outer) && IsCode(ends, outer)));
        return
        [
            .. from ends in features
               from outer in ends.Outer
               where ends.HasManyValues || Dominates(ends, outer) || IsWrittenAsCode(outer.Value)
               select new FillValue(
                   outer.Slot, extremes.IsPooled, outer.Value, outer.Rows, ends.Least, ends.Greatest,
                   IsBeyondDoubt: hasCodes && MayBeMissing(ends, outer)),
        ];
    }

    /// <summary>Whether it begins with nines, as 99, −999 and 9998 do, or is a power of ten, as 99999999 is in a float.</summary>
    private static bool IsWrittenAsCode(double value)
    {
        double size = Math.Abs(value), leading = size / Math.Pow(10, Math.Ceiling(Math.Log10(size) - 1e-7));
        return size >= 99 && leading >= 0.99 && (leading < 1 - 1e-9 || size >= 1e8);
    }

    /// <summary>Takes as many values off a feature's ends as lie far enough from those that are left.</summary>
    private static Ends Peel(SlotExtremes extremes, int feature, long rows)
    {
        const int Innermost = SlotExtremes.Depth - 1;
        bool hasManyValues = extremes.Greatest(feature, Innermost).Value > extremes.Least(feature, Innermost).Value;
        for (int peeled = 2 * MostAtOneEnd; ; peeled--)
        {
            for (int above = Math.Max(peeled - MostAtOneEnd, 0); above <= Math.Min(peeled, MostAtOneEnd); above++)
            {
                var ends = new Ends(
                    extremes.Least(feature, peeled - above).Value,
                    extremes.Greatest(feature, above).Value,
                    [
                        .. Enumerable.Range(0, above).Select(rank => extremes.Greatest(feature, rank)),
                        .. Enumerable.Range(0, peeled - above).Select(rank => extremes.Least(feature, rank)),
                    ],
                    hasManyValues);
                bool IsRepeated(Extreme outer) => hasManyValues && outer.Rows > 1 && 2 * outer.Rows < rows;
                bool IsFar(Extreme outer) => IsWrittenAsCode(outer.Value) && 2 * outer.Rows < rows
                    ? ends.Gap(outer) >= GapIfRepeated * ends.Range
                    : ends.Range > 0 && ends.Gap(outer) >= (IsRepeated(outer) ? GapIfRepeated : GapOtherwise) * ends.Range;
                if (peeled == 0 || (ends.Range >= 0 && Array.TrueForAll(ends.Outer, IsFar)))
                    return ends;
            }
        }
    }

    private sealed record Ends(double Least, double Greatest, Extreme[] Outer, bool HasManyValues)
    {
        public double Range => Greatest - Least;

        public double Gap(Extreme outer) => Math.Max(outer.Value - Greatest, Least - outer.Value);
    }
}
