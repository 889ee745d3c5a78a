using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>All that a silo needs in order to take over a shard. The caller keeps it, and fills it in as the fit begins.</summary>
/// <param name="Request">What to read.</param>
/// <param name="Threads">As in the trainer's options.</param>
/// <param name="MemoryBudgetMb">Likewise, for all the shards on a silo together.</param>
/// <param name="Layout">Known once the first rows have been seen.</param>
/// <param name="Units">Known once every shard has been read.</param>
/// <param name="Checksum">Of this shard's first reading.</param>
internal sealed record ShardSetup(
    RowRequest Request, int? Threads, int? MemoryBudgetMb, RowLayout? Layout = null, WorkingUnits? Units = null, uint? Checksum = null)
    : IPortable
{
    object?[] IPortable.Arguments => [Request, Threads, MemoryBudgetMb, Layout, Units, Checksum];
}
