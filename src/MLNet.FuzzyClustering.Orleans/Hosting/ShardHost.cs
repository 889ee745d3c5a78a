using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Memory;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>
/// The singleton service that holds what all shards on one silo share: the function that opens them, the helper threads, and the accounting
/// of memory.
/// </summary>
internal sealed class ShardHost(Func<string, CancellationToken, Task<IDataView>> open) : IDisposable
{
    private readonly CancellationTokenSource _stopping = new();

    /// <summary>The shared threads that help to run a pass, in addition to the one thread that each shard has.</summary>
    public WorkerThreads Helpers { get; } = new(Math.Max(Environment.ProcessorCount - 1, 1), "Fuzzy clustering helper");

    /// <summary>A token that is canceled when the silo disposes this service.</summary>
    public CancellationToken Stopping => _stopping.Token;

    public MemoryLedger Memory { get; } = new();

    /// <summary>Calls the user's function to open a shard, and blocks until it has finished.</summary>
    public IDataView Open(string name, CancellationToken cancellation) =>
        open(name, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult()
        ?? throw new InvalidOperationException("The function given to AddFuzzyClusteringShards returned null.");

    public void Dispose()
    {
        _stopping.Cancel();
        Helpers.Dispose();
    }
}
