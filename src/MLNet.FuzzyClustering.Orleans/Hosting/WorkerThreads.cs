using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>
/// Dedicated threads with a work queue, on which shards do their work. A long pass on the thread pool would keep Orleans from answering its
/// liveness probes, and the cluster would declare the busiest silo dead.
/// </summary>
internal sealed class WorkerThreads : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];

    public WorkerThreads(int count, string name)
    {
        for (int i = 0; i < count; i++)
            new Thread(Work) { IsBackground = true, Name = name }.UnsafeStart();
    }

    /// <summary>Queues work, which must not throw.</summary>
    /// <returns>False if the work was not queued because <see cref="Dispose"/> has been called.</returns>
    public bool TryPost(Action work)
    {
        lock (_queue)
            return !_queue.IsAddingCompleted && _queue.TryAdd(work);
    }

    /// <summary>
    /// Runs worker 0 on the calling thread and offers the other workers to these threads. A worker that finds no thread before the running
    /// ones have finished is skipped. The method returns when all that started have finished.
    /// </summary>
    public void Fork(int workers, Action<int> work)
    {
        // Once the count has reached 0 it cannot be raised again, so a worker that starts late does nothing.
        var running = new CountdownEvent(1);
        var sharedWork = new StrongBox<Action<int>?>(work);
        foreach (int worker in Enumerable.Range(1, workers - 1))
        {
            TryPost(() =>
            {
                if (!running.TryAddCount())
                    return;
                sharedWork.Value!(worker);
                running.Signal();
            });
        }

        work(0);
        running.Signal();
        running.Wait();

        // If a helper thread is stuck, the items that are still queued would otherwise keep the delegate alive, and with it a shard's rows.
        sharedWork.Value = null;
    }

    /// <summary>Stops accepting work. The threads end when they have finished what is queued.</summary>
    public void Dispose()
    {
        lock (_queue)
            _queue.CompleteAdding();
    }

    private void Work()
    {
        while (TryRunNext())
        {
        }
    }

    /// <summary>
    /// Waits for the next work item and runs it. This is a separate method, never inlined, so that a waiting thread holds no reference to
    /// its last item, which would keep a shard's rows alive.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryRunNext()
    {
        bool hasWork = _queue.TryTake(out var work, Timeout.Infinite);
        work?.Invoke();
        return hasWork;
    }
}
