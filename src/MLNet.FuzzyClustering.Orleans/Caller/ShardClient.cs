using System.Diagnostics;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>
/// The caller's connection to one shard. It gets exactly one answer to each query, by polling, retrying lost calls, and sending the setup
/// again if the shard's silo is lost. It handles one query at a time.
/// </summary>
internal sealed class ShardClient(string name, IShardGrain grain, TimeSpan recoveryTimeout, int callerMessageLimit)
{
    // How often a shard may be lost during one query. Without a limit, a shard that crashes each silo that loads it (for lack of memory,
    // say) would take down the whole cluster.
    private const int MaxLosses = 3;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(200);

    private readonly int _callerMessageLimit = callerMessageLimit;

    // The number of the latest query, and the number of the first query to which the current setup applies.
    private long _queryNumber, _setupNumber;

    // The largest message that may be sent, in bytes. It is the caller's limit until an answer reports the limit of both sides.
    private int _messageLimit = callerMessageLimit;

    // Set once a call has failed or been abandoned, since that call may still reach the grain later.
    private bool _mayHaveCallInFlight;

    public string Name => name;

    /// <summary>The silo that gave the latest answer.</summary>
    public SiloAddress? Silo { get; private set; }

    /// <summary>The shard's setup. A new value is sent along with the next query.</summary>
    public ShardSetup Setup
    {
        get => field ?? throw new InvalidOperationException("The shard has no setup yet.");
        set => (field, _setupNumber) = (value, _queryNumber + 1);
    }

    /// <summary>Sends a query, and polls until the shard has answered it.</summary>
    /// <param name="query">The query, packed by <see cref="Recipe"/>.</param>
    /// <param name="log">A callback that receives a message when the shard has to be loaded again.</param>
    /// <param name="cancellation">Stops the waiting, but not the work on the shard.</param>
    /// <returns>The packed answer.</returns>
    public async Task<object?> AskAsync(object? query, Action<string> log, CancellationToken cancellation)
    {
        var poll = new ShardRequest(++_queryNumber, _setupNumber, MaxMessageBytes: _callerMessageLimit);
        ShardRequest WithSetup() => poll with { Query = query, Setup = Recipe.Pack(Setup), Version = ShardRequest.LocalVersion };
        var request = _queryNumber == _setupNumber ? WithSetup() : poll with { Query = query };
        long? firstMiss = null;
        for (int losses = 0; ;)
        {
            var reply = await CallAsync(request, poll, cancellation).ConfigureAwait(false);
            switch (reply.Status)
            {
                case ShardStatus.Answered:
                    (_messageLimit, Silo) = (reply.MaxMessageBytes, reply.Silo);
                    return reply.Content;
                case ShardStatus.Working:
                    request = poll;
                    break;
                case ShardStatus.Missed when Stopwatch.GetElapsedTime(firstMiss ??= Stopwatch.GetTimestamp()) <= recoveryTimeout:
                    request = WithSetup();
                    break;
                case ShardStatus.Missed:
                    throw UnreachableError(cause: null);
                case ShardStatus.Unknown when ++losses <= MaxLosses:
                    log($"Shard '{name}' was lost, most likely with its silo, and is loaded again.");
                    request = WithSetup();
                    break;
                case ShardStatus.Unknown:
                    throw new ShardException(name, $"was lost {MessageFormat.Count(losses, "time")} in one step. If it makes its silos "
                        + "run out of memory, split it or lower MemoryBudgetMb.");
                default:
                    throw new ShardException(name, (string)reply.Content!);
            }
        }
    }

    /// <summary>Tells Orleans that the grain is in use. It may be called at any time, and throws only through its task.</summary>
    public async Task KeepAliveAsync() => await grain.AskAsync(new(QueryNumber: 0, SetupNumber: 0)).ConfigureAwait(false);

    public Task ReleaseAsync() => _queryNumber == 0 ? Task.CompletedTask : grain.ReleaseAsync(isLastCall: !_mayHaveCallInFlight);

    /// <summary>
    /// Whether a failed call is worth retrying. A grain reports its own errors in its reply, so these exceptions can only come from the
    /// cluster.
    /// </summary>
    private static bool IsTransient(Exception exception) =>
        exception is OrleansException or TimeoutException or OperationCanceledException or IOException;

    /// <summary>Creates the error for a shard that has not been reached within the recovery timeout.</summary>
    private ShardException UnreachableError(Exception? cause) => new(
        name, $"was out of reach for longer than RecoveryTimeout, {recoveryTimeout}. If the cluster is healthy, check that every silo and "
        + "client has the same MaxMessageBodySize.", cause);

    /// <summary>
    /// Calls the grain until a silo replies. A retry sends only <paramref name="poll"/>, the request without its query and setup. Orleans
    /// itself detects dead silos and decides where the grain is activated next.
    /// </summary>
    private async Task<ShardReply> CallAsync(ShardRequest request, ShardRequest poll, CancellationToken cancellation)
    {
        if (MessageLimit.FindSizeError(_messageLimit, request.Query, request.Setup) is { } fault)
            throw new ShardException(name, $"cannot be sent the parameters. {fault}");

        for (long start = Stopwatch.GetTimestamp(); ; request = poll)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await grain.AskAsync(request).WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                _mayHaveCallInFlight = true;
                cancellation.ThrowIfCancellationRequested();
                if (!IsTransient(exception))
                    throw new ShardException(name, $"could not be called. {exception.Message}", exception);
                if (Stopwatch.GetElapsedTime(start) > recoveryTimeout)
                    throw UnreachableError(exception);
            }

            await Task.Delay(RetryDelay, cancellation).ConfigureAwait(false);
        }
    }
}
