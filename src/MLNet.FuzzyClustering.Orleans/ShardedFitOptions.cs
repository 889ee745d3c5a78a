namespace MLNet.FuzzyClustering;

/// <summary>The options of a fit on shards, in addition to the trainer's options.</summary>
public sealed class ShardedFitOptions
{
    /// <summary>
    /// How long a shard may be unreachable before the fit fails. It has to cover the time that Orleans takes to declare a silo dead. A
    /// shard that is loading or computing counts as reachable, however long that takes. The value must be above 0, or
    /// <see cref="Timeout.InfiniteTimeSpan"/>. The default is 5 minutes.
    /// </summary>
    public TimeSpan RecoveryTimeout { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// How often each shard's grain is called to keep it active. It is below one minute, which by default is the shortest idle time after
    /// which Orleans lets a silo collect a grain.
    /// </summary>
    internal TimeSpan KeepAlivePeriod { get; set; } = TimeSpan.FromSeconds(30);
}
