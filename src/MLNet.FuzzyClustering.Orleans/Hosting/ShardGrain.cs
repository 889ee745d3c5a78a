using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using MLNet.FuzzyClustering.Sharding.Messages;
using Orleans.Concurrency;
using Orleans.Configuration;
using Orleans.Placement;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>
/// The grain that receives the calls for one shard. The work runs on the thread of a <see cref="ShardWorker"/>, so a call itself only waits
/// for the result.
/// </summary>
/// <remarks>
/// The grain is immovable, because its rows would have to be loaded again if a rebalancer moved it in the middle of a fit.
/// </remarks>
/// <param name="messaging">Supplies the call timeout and the limit on the size of a message.</param>
/// <param name="silo">The local silo, which replies identify.</param>
/// <param name="logger">Receives the full exception when a query fails.</param>
/// <param name="host">
/// The resources that the silo's shards share. It is null on a silo that has this assembly but has not called
/// <c>AddFuzzyClusteringShards</c>.
/// </param>
[Reentrant, Immovable, ActivationCountBasedPlacement, GrainType("fuzzy.shard")]
internal sealed partial class ShardGrain(
    IOptions<SiloMessagingOptions> messaging, ILocalSiloDetails silo, ILogger<ShardGrain> logger, ShardHost? host = null)
    : Grain, IShardGrain
{
    // How long a call waits for the worker. This sets only how often the caller polls: an answer is sent as soon as it is ready.
    private readonly TimeSpan _maxWaitPerCall = TimeSpan.FromSeconds(Math.Min(1, messaging.Value.ResponseTimeout.TotalSeconds / 4));

    private ShardWorker? _worker;
    private Task<object?>? _answer;

    // The number of the latest query that was started, and the setup number that came with it.
    private long _queryNumber, _setupNumber;

    private bool _isReleased;

    private string Name
    {
        get
        {
            _ = this.GetPrimaryKey(out string? name);
            return name!;
        }
    }

    /// <summary>
    /// Starts the request's query if it is new and the grain has its setup, and waits briefly for the answer. A repeated request only
    /// polls, so no query runs twice on one activation.
    /// </summary>
    public async Task<ShardReply> AskAsync(ShardRequest request)
    {
        if (host is null)
            return Fail("That silo does not know how to open shards. Call AddFuzzyClusteringShards on every silo.");
        if (request.Version is { } version && version != ShardRequest.LocalVersion)
        {
            return Fail(
                $"That silo runs MLNet.FuzzyClustering {ShardRequest.LocalVersion}, and the caller {version}. Run the same on both.");
        }

        bool isComplete = request.Query is not null && (request.Setup is not null || request.SetupNumber == _setupNumber);
        if (request.QueryNumber > _queryNumber && isComplete && !_isReleased)
        {
            (_queryNumber, _setupNumber, _answer) =
                (request.QueryNumber, request.SetupNumber, (_worker ??= new(Name, host)).AnswerAsync(request));
        }

        if (request.QueryNumber != _queryNumber || _answer is not { } answer)
            return new(_worker is null ? ShardStatus.Unknown : ShardStatus.Missed);

        await WaitBriefly(answer);

        // The caller treats this exception as transient, and calls again.
        if (answer.IsCanceled)
            throw new SiloUnavailableException("The shard was stopped.");
        int limit = Math.Min(request.MaxMessageBytes, messaging.Value.MaxMessageBodySize);
        if (answer.Exception?.InnerException is not { } failure)
            return answer.IsCompletedSuccessfully ? ReplyWith(await answer, limit) : new(ShardStatus.Working);
        LogFailure(logger, failure, Name);
        return Fail(Describe(failure));
    }

    public Task ReleaseAsync(bool isLastCall)
    {
        if (isLastCall)
            DeactivateOnIdle();
        return DropRows();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => DropRows();

    /// <summary>
    /// Joins the messages of an exception and its inner exceptions. ML.NET wraps the errors of its reader threads, so the real cause is
    /// often the innermost one.
    /// </summary>
    private static string Describe(Exception failure) => failure.InnerException is { } inner
        ? $"{failure.Message} ---> {Describe(inner)}"
        : failure.Message;

    [LoggerMessage(LogLevel.Error, "Shard {Shard} has failed.")]
    private static partial void LogFailure(ILogger logger, Exception failure, string shard);

    private Task DropRows()
    {
        var ending = _worker?.DisposeAsync().AsTask() ?? Task.CompletedTask;
        (_isReleased, _worker, _answer) = (true, null, null);
        return WaitBriefly(ending);
    }

    /// <summary>Waits until the task ends or the wait of one call is over, and throws in neither case.</summary>
    private async Task WaitBriefly(Task task) => await task.WaitAsync(_maxWaitPerCall)
        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    /// <summary>Returns a reply with the answer, or a failure if the answer is too large for one message.</summary>
    private ShardReply ReplyWith(object? answer, int limit) => MessageLimit.FindSizeError(limit, [answer]) is { } fault
        ? Fail(fault)
        : new(ShardStatus.Answered, answer, limit, silo.SiloAddress);

    private ShardReply Fail(string reason) =>
        new(ShardStatus.Failed, $"failed on silo {silo.Name} ({silo.SiloAddress.Endpoint}). {reason}");
}
