using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>A shard's description of its feature column, which the caller compares with those of the other shards.</summary>
/// <param name="Dimensions">The number of features.</param>
/// <param name="SlotNamesChecksum">A checksum of the features' names, or null if they have none.</param>
internal sealed record ShardColumns(int Dimensions, uint? SlotNamesChecksum) : IPortable
{
    object?[] IPortable.Arguments => [Dimensions, SlotNamesChecksum];
}

/// <summary>A shard's proposal for the layout that all shards will use.</summary>
/// <param name="Layout">The layout that the shard would choose on its own.</param>
/// <param name="Rows">The number of rows in the shard's first block, on which the proposal is based.</param>
internal sealed record LayoutProposal(RowLayout Layout, int Rows) : IPortable
{
    object?[] IPortable.Arguments => [Layout, Rows];
}

/// <summary>
/// The statistics of a shard's loaded rows, and a checksum by which a change is detected if the shard has to be loaded again.
/// </summary>
internal sealed record ShardLoadResult(RowStatistics Statistics, uint Checksum) : IPortable
{
    object?[] IPortable.Arguments => [Statistics, Checksum];
}

/// <summary>Distinct rows of one shard, with the position of each among the rows of all shards.</summary>
internal sealed record RowsWithPositions(long[] Positions, double[][] Rows) : IPortable
{
    object?[] IPortable.Arguments => [Positions, Rows];
}

/// <summary>As many blocks of a shard's part of the sample as are sent in one message, and whether more follow.</summary>
internal sealed record SamplePage(PackedRows[] Blocks, bool HasMore) : IPortable
{
    object?[] IPortable.Arguments => [Blocks, HasMore];
}
