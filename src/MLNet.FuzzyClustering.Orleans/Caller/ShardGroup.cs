using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>
/// Holds the clients of all the shards of one fit, and keeps their grains alive. No other fit shares these grains. Disposing the group
/// releases their rows.
/// </summary>
internal sealed class ShardGroup : IAsyncDisposable
{
    // The longest that a finished fit waits to release a shard, whose silo may be dead. Orleans later collects a grain that receives no
    // calls.
    private static readonly TimeSpan ReleaseTimeout = TimeSpan.FromSeconds(5);

    // Calls every grain periodically. Otherwise Orleans would collect the grains that are idle while they wait for a slow shard, or for the
    // caller to try its starts.
    private readonly Timer _keepAlive;

    public ShardGroup(IGrainFactory cluster, string[] names, TimeSpan recoveryTimeout, TimeSpan keepAlivePeriod)
    {
        var shards = Shards = Connect(cluster, names, recoveryTimeout);
        _keepAlive = new(_ => Array.ForEach(shards, shard => shard.KeepAliveAsync().Ignore()), null, keepAlivePeriod, keepAlivePeriod);
    }

    public ShardClient[] Shards { get; }

    public async ValueTask DisposeAsync()
    {
        await _keepAlive.DisposeAsync().ConfigureAwait(false);
        await Task.WhenAll(Shards.Select(async shard => await shard.ReleaseAsync().WaitAsync(ReleaseTimeout).ConfigureAwait(false)))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Creates a client for each shard, under a new identifier for the fit. It calls no grain yet.</summary>
    private static ShardClient[] Connect(IGrainFactory cluster, string[] names, TimeSpan recoveryTimeout)
    {
        var (fitId, limit) = (Guid.NewGuid(), MessageLimit.OfCaller(cluster));
        try
        {
            return [.. names.Select(name => new ShardClient(name, cluster.GetGrain<IShardGrain>(fitId, name), recoveryTimeout, limit))];
        }
        catch (ArgumentException unknown)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.InvalidShardHosting,
                "No silo of the cluster holds shards. Call AddFuzzyClusteringShards on every silo.", unknown);
        }
    }
}
