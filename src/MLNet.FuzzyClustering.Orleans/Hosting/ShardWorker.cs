using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>
/// Answers the queries of one <see cref="ShardGrain"/> one after another on a dedicated thread, until it is disposed or the silo stops.
/// </summary>
internal sealed class ShardWorker : IAsyncDisposable
{
    private readonly string _name;
    private readonly ShardHost _host;
    private readonly WorkerThreads _thread;
    private readonly CancellationTokenSource _stop;
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Shard? _shard;

    public ShardWorker(string name, ShardHost host)
    {
        (_name, _host, _thread) = (name, host, new(1, "Fuzzy clustering shard"));
        _stop = CancellationTokenSource.CreateLinkedTokenSource(host.Stopping);
        _stop.Token.Register(() =>
        {
            _thread.TryPost(Shutdown);
            _thread.Dispose();
        });
    }

    /// <returns>The packed answer. The task is canceled only if this worker has been stopped.</returns>
    public Task<object?> AnswerAsync(ShardRequest request)
    {
        var answer = new TaskCompletionSource<object?>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!_thread.TryPost(Run))
            answer.SetCanceled();
        return answer.Task;

        void Run()
        {
            try
            {
                answer.SetResult(Answer(request));
            }
            catch (Exception) when (_stop.IsCancellationRequested)
            {
                answer.SetCanceled();
            }
            catch (Exception exception)
            {
                answer.SetException(exception);
            }
        }
    }

    /// <summary>
    /// Stops the worker. The task completes once the rows have been dropped, so it has to wait if the data source is blocking.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _ended.Task.ConfigureAwait(false);
        _stop.Dispose();
    }

    /// <summary>
    /// Applies any setup that the request carries, and then answers its query. The first request must carry a setup. It runs on the
    /// worker's thread.
    /// </summary>
    private object? Answer(ShardRequest request)
    {
        var cancellation = _stop.Token;
        cancellation.ThrowIfCancellationRequested();
        if (request.Setup is not null)
        {
            var setup = Recipe.Unpack<ShardSetup>(request.Setup);

            // The caller adds fill values to the request at most once in a fit, and the rows then have to be read again.
            if (_shard is not null && _shard.Setup.Request.FillValues is null && setup.Request.FillValues is not null)
                DropShard();
            (_shard ??= new(_name, setup, _host, cancellation)).Setup = setup;
        }

        return Recipe.Pack(Recipe.Unpack<IShardQuery<object>>(request.Query).Answer(_shard!));
    }

    private void Shutdown()
    {
        DropShard();
        _ended.SetResult();
    }

    private void DropShard()
    {
        _shard?.Dispose();
        _shard = null;
    }
}
