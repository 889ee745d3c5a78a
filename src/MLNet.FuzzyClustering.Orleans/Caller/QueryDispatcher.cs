using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Sharding.Hosting;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>
/// Sends queries to shards on behalf of <see cref="ShardedSource"/> and <see cref="RemoteRows"/>, and blocks the training thread until the
/// answers arrive.
/// </summary>
internal sealed class QueryDispatcher(TrainingLog log, CancellationToken cancellation)
{
    public T Ask<T>(ShardClient shard, IShardQuery<T> query) where T : class => AskAll([shard], _ => query)[0];

    /// <summary>
    /// Queries all the given shards concurrently, and returns the answers in the order of the shards. The first failure ends the wait.
    /// </summary>
    public T[] AskAll<T>(ShardClient[] shards, Func<int, IShardQuery<T>> createQuery) where T : class
    {
        // The queries are packed together, so that one that all shards share is packed only once.
        object?[] packed = (object?[])Recipe.Pack(shards.Select((_, i) => createQuery(i)))!;
        var answers = new T[shards.Length];
        var options = new ParallelOptions { MaxDegreeOfParallelism = shards.Length, CancellationToken = cancellation };
        Parallel.ForAsync(0, shards.Length, options, async (i, token) =>
            answers[i] = Recipe.Unpack<T>(await shards[i].AskAsync(packed[i], Log, token).ConfigureAwait(false))).GetAwaiter().GetResult();
        return answers;
    }

    private void Log(string message)
    {
        lock (log)
            log.Info(message);
    }
}
