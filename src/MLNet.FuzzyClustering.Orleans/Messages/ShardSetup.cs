using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>
/// Everything that a silo needs in order to take over a shard. The caller keeps it, and fills it in step by step as the fit begins.
/// </summary>
/// <param name="Request">The columns to read and the rules for reading them.</param>
/// <param name="Threads">The number of threads from the trainer's options, or null to use all the silo's processors.</param>
/// <param name="MemoryBudgetMb">
/// The memory budget from the trainer's options, in megabytes. It applies to all the shards on a silo together.
/// </param>
/// <param name="Layout">The layout that all shards share. It is null until their first rows have been read.</param>
/// <param name="Units">The working units that all shards share. It is null until every shard has been loaded.</param>
/// <param name="Checksum">
/// The checksum of this shard's rows when they were first loaded, which a reload must match. It is null until then.
/// </param>
internal sealed record ShardSetup(
    RowRequest Request, int? Threads, int? MemoryBudgetMb, RowLayout? Layout = null, WorkingUnits? Units = null, uint? Checksum = null)
    : IPortable
{
    object?[] IPortable.Arguments => [Request, Threads, MemoryBudgetMb, Layout, Units, Checksum];
}
