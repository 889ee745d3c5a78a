using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>
/// A value that lies so far from all the others of its feature that it is most likely a code for missing data, as −999 or 1e30 is.
/// </summary>
/// <param name="Slot">Its feature.</param>
/// <param name="IsInAnySlot">Whether it was found among the pooled values of sparse rows, so that other slots may have it too.</param>
/// <param name="Value">The value.</param>
/// <param name="Rows">How many rows have it.</param>
/// <param name="Least">The least of the feature's ordinary values.</param>
/// <param name="Greatest">The greatest of them.</param>
/// <param name="IsDominant">Whether most rows are without it, and it or another outweighs the range of every feature.</param>
internal sealed record FillValue(int Slot, bool IsInAnySlot, double Value, long Rows, double Least, double Greatest, bool IsDominant)
    : IPortable
{
    // The least gap to the ordinary values, in their ranges. The smaller holds for a value that repeats beside many that differ, since a
    // far cluster would have a spread. A value that occurs once is otherwise an outlier, and one among a few is a level of a code.
    private const double GapIfRepeated = 20, GapOtherwise = 1e4;

    // A feature can have this many codes at each end.
    private const int MostAtOneEnd = 2;
    private const int FewestRows = 21;

    object?[] IPortable.Arguments => [Slot, IsInAnySlot, Value, Rows, Least, Greatest, IsDominant];

    public static FillValue[] Find(RowTally tally)
    {
        if (tally.Extremes is not { } extremes || tally.Count < FewestRows)
            return [];
        Ends[] features = [.. Enumerable.Range(0, extremes.Count).Select(j => Peel(extremes, j, tally.Count))];
        double widest = features.Max(ends => ends.Range);
        bool Dominates(Ends ends, Extreme outer) => ends.Gap(outer) >= GapIfRepeated * widest;
        bool IsMinority(Ends ends) => 2 * ends.Outer.Sum(outer => outer.Rows) < tally.Count;

        // Data that has such a code in one feature is taken to have codes in the others too, where a normalizer may have shrunk them.
        bool hasCodes = features.Any(ends => IsMinority(ends) && ends.Outer.Any(outer => Dominates(ends, outer)));
        return
        [
            .. features.SelectMany(ends => ends.Outer.Where(outer => ends.HasManyValues || Dominates(ends, outer)).Select(outer =>
                new FillValue(
                    outer.Slot, extremes.IsPooled, outer.Value, outer.Rows, ends.Least, ends.Greatest, hasCodes && IsMinority(ends)))),
        ];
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
                bool IsFar(Extreme outer) => ends.Gap(outer) >= (IsRepeated(outer) ? GapIfRepeated : GapOtherwise) * ends.Range;
                if (peeled == 0 || (ends.Range > 0 && Array.TrueForAll(ends.Outer, IsFar)))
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
