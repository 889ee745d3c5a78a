using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>What one reading has found. The tallies of blocks, and those of shards, add up.</summary>
/// <param name="Count">The usable rows.</param>
/// <param name="Bytes">What they take in memory, or would if they were held.</param>
/// <param name="SparseValues">The values that sparse blocks store.</param>
/// <param name="HasMissing">Whether any value is NaN.</param>
/// <param name="LengthExponent">The largest of the blocks', as in <see cref="UnscaledBlock"/>.</param>
/// <param name="WeightExponent">Likewise; null without rows.</param>
/// <param name="SkippedRows">The rows left out for their features.</param>
/// <param name="WeightlessRows">The rows left out for their weight of 0.</param>
/// <param name="IsStreamed">Whether any rows have to be read again on each pass.</param>
/// <param name="Extremes">Those of the features, unless a side column replaces them or they are directions.</param>
internal readonly record struct RowStatistics(
    long Count, long Bytes, long? SparseValues, bool HasMissing, int? LengthExponent, int? WeightExponent,
    long SkippedRows = 0, long WeightlessRows = 0, bool IsStreamed = false, SlotExtremes? Extremes = null) : IPortable
{
    object?[] IPortable.Arguments =>
        [Count, Bytes, SparseValues, HasMissing, LengthExponent, WeightExponent, SkippedRows, WeightlessRows, IsStreamed, Extremes];

    public static RowStatistics Of(UnscaledBlock local) => new(
        local.Block.Count, local.Block.Bytes, (local.Block as SparseBlock)?.StoredValues.Length, local.Block.HasMissing,
        local.LengthExponent, local.WeightExponent);

    public RowStatistics Plus(RowStatistics other) => new(
        Count + other.Count, Bytes + other.Bytes, SparseValues + other.SparseValues ?? SparseValues ?? other.SparseValues,
        HasMissing || other.HasMissing, Larger(LengthExponent, other.LengthExponent), Larger(WeightExponent, other.WeightExponent),
        SkippedRows + other.SkippedRows, WeightlessRows + other.WeightlessRows, IsStreamed || other.IsStreamed,
        Extremes?.Plus(other.Extremes) ?? other.Extremes);

    /// <summary>The units that fit all the rows, which were shifted to this origin.</summary>
    public WorkingUnits ChooseUnits(double[] origin) => new(origin, LengthExponent ?? 0, WeightExponent ?? 0);

    private static int? Larger(int? first, int? second) => first is null || second > first ? second : first;
}
