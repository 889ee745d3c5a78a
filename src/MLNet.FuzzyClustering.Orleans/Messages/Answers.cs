using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <param name="Dimensions">The number of features.</param>
/// <param name="SlotNames">A checksum of their names, or null if they have none.</param>
internal sealed record ShardColumns(int Dimensions, uint? SlotNames) : IPortable
{
    object?[] IPortable.Arguments => [Dimensions, SlotNames];
}

/// <param name="Layout">What the shard would choose on its own.</param>
/// <param name="Rows">The rows of its first block, which that rests on.</param>
internal sealed record LayoutVote(RowLayout Layout, int Rows) : IPortable
{
    object?[] IPortable.Arguments => [Layout, Rows];
}

internal sealed record ShardTally(RowStatistics Tally, uint Checksum) : IPortable
{
    object?[] IPortable.Arguments => [Tally, Checksum];
}

/// <summary>Some rows, and the position of each among those of all the shards.</summary>
internal sealed record PlacedRows(long[] Positions, double[][] Rows) : IPortable
{
    object?[] IPortable.Arguments => [Positions, Rows];
}

internal sealed record SamplePage(PackedRows[] Blocks, bool HasMore) : IPortable
{
    object?[] IPortable.Arguments => [Blocks, HasMore];
}
