using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Memory;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>What the shards on one silo share: the way to open them, the helper threads, and the memory.</summary>
internal sealed class ShardHost(Func<string, CancellationToken, Task<IDataView>> open) : IDisposable
{
    private readonly CancellationTokenSource _stopping = new();

    /// <summary>Each shard has one thread of its own, and these join it.</summary>
    public WorkerThreads Helpers { get; } = new(Math.Max(Environment.ProcessorCount - 1, 1), "Fuzzy clustering helper");

    public CancellationToken Stopping => _stopping.Token;

    public MemoryLedger Memory { get; } = new();

    public IDataView Open(string name, CancellationToken cancellation) =>
        open(name, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult()
        ?? throw new InvalidOperationException("The function given to AddFuzzyClusteringShards returned null.");

    public void Dispose()
    {
        _stopping.Cancel();
        Helpers.Dispose();
    }
}
