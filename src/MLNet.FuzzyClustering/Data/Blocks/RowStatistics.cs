using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Counts and ranges collected in one reading of the data, from which a fit chooses its working units. The statistics of blocks, and those
/// of shards, are combined with <see cref="Plus"/>.
/// </summary>
/// <param name="Count">The number of usable rows.</param>
/// <param name="Bytes">The memory that the rows take, or would take if they were held.</param>
/// <param name="SparseValues">The number of values that sparse blocks store, or null for dense blocks.</param>
/// <param name="HasMissing">Whether any value is NaN.</param>
/// <param name="LengthExponent">The largest <see cref="UnscaledBlock.LengthExponent"/> of any block, or null if no block has one.</param>
/// <param name="WeightExponent">The largest <see cref="UnscaledBlock.WeightExponent"/> of any block, or null if there are no rows.</param>
/// <param name="SkippedRows">The number of rows left out because their features were unusable.</param>
/// <param name="ZeroWeightRows">The number of rows left out because their weight was 0.</param>
/// <param name="IsStreamed">Whether any rows have to be read again on each pass.</param>
/// <param name="Extremes">
/// The extreme values of each feature. It is null if a side column replaces the features, or if rows are scaled to unit length.
/// </param>
internal readonly record struct RowStatistics(
    long Count, long Bytes, long? SparseValues, bool HasMissing, int? LengthExponent, int? WeightExponent,
    long SkippedRows = 0, long ZeroWeightRows = 0, bool IsStreamed = false, SlotExtremes? Extremes = null) : IPortable
{
    object?[] IPortable.Arguments =>
        [Count, Bytes, SparseValues, HasMissing, LengthExponent, WeightExponent, SkippedRows, ZeroWeightRows, IsStreamed, Extremes];

    /// <summary>The number of rows that were read, whether or not they were usable.</summary>
    public long SourceRows => Count + SkippedRows + ZeroWeightRows;

    public static RowStatistics Of(UnscaledBlock unscaled) => new(
        unscaled.Block.Count, unscaled.Block.Bytes, (unscaled.Block as SparseBlock)?.StoredValues.Length, unscaled.Block.HasMissing,
        unscaled.LengthExponent, unscaled.WeightExponent);

    public RowStatistics Plus(RowStatistics other) => new(
        Count + other.Count, Bytes + other.Bytes, SparseValues + other.SparseValues ?? SparseValues ?? other.SparseValues,
        HasMissing || other.HasMissing, Larger(LengthExponent, other.LengthExponent), Larger(WeightExponent, other.WeightExponent),
        SkippedRows + other.SkippedRows, ZeroWeightRows + other.ZeroWeightRows, IsStreamed || other.IsStreamed,
        Extremes?.Plus(other.Extremes) ?? other.Extremes);

    /// <summary>Returns the working units that suit all the rows, given the origin that was subtracted from them.</summary>
    public WorkingUnits ChooseUnits(double[] origin) => new(origin, LengthExponent ?? 0, WeightExponent ?? 0);

    private static int? Larger(int? first, int? second) => first is null || second > first ? second : first;
}
