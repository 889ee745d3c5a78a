namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>The measures that a row has for each watched slot. Saved files store them in this order.</summary>
internal enum SlotMeasure
{
    /// <summary>The value, with the slot's usual range as 0 to 1. It is not clipped, and only reported.</summary>
    Value,

    /// <summary>The same, clipped to the range.</summary>
    Level,

    /// <summary>The distance of the level from the median's.</summary>
    Spread,

    /// <summary>The offset from the center of the row's cluster, clipped to its usual range, with no offset at 1/2.</summary>
    Offset,

    /// <summary>1 if the value lies outside the usual range by more than its width.</summary>
    Outlying,

    /// <summary>1 if the value is NaN or infinite.</summary>
    Missing,
}

/// <summary>
/// The places of the measures by which rows are compared for drift. A measure is a number from 0 to 1 that is computed from one row, so
/// one test serves for all, and no single row can outweigh the rest.
/// </summary>
internal readonly record struct MeasureLayout(int Clusters, int Slots)
{
    /// <summary>1 if the row cannot be scored.</summary>
    public const int Unscored = 0;

    /// <summary>1 if the row lies beyond <see cref="DriftScales.Limit"/>.</summary>
    public const int Unfamiliar = 1;

    /// <summary>The row's distance as a share of that limit, up to 1.</summary>
    public const int Remoteness = 2;

    /// <summary>The row's distance in <see cref="DriftScales.DistanceUnit"/>. It is not clipped, and only reported.</summary>
    public const int Distance = 3;

    private const int FirstCluster = 4, MeasuresPerSlot = (int)SlotMeasure.Missing + 1;

    public int Length => FirstCluster + Clusters + (MeasuresPerSlot * Slots);

    /// <summary>The place of the measure that is 1 if the row has this cluster's label.</summary>
    public static int InCluster(int cluster) => FirstCluster + cluster;

    /// <summary>The place of a measure of a slot, which is given by its position among the watched ones.</summary>
    public int Of(int watched, SlotMeasure measure) => FirstCluster + Clusters + (MeasuresPerSlot * watched) + (int)measure;
}
