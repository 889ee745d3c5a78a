using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using MLNet.FuzzyClustering.Sharding.Messages;
using Orleans.Concurrency;
using Orleans.Configuration;
using Orleans.Placement;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>Takes the calls for a shard. The work is on the worker's thread, so a call only ever waits.</summary>
/// <remarks>It is immovable, because a rebalancer that moved it in the middle of a fit would have its rows loaded again.</remarks>
/// <param name="messaging">Has the call timeout and the limit on a message.</param>
/// <param name="silo">Is named in replies.</param>
/// <param name="logger">Gets the whole exception of a failure.</param>
/// <param name="host">Null on a silo that has this assembly but has not said how to open shards.</param>
[Reentrant, Immovable, ActivationCountBasedPlacement, GrainType("fuzzy.shard")]
internal sealed partial class ShardGrain(
    IOptions<SiloMessagingOptions> messaging, ILocalSiloDetails silo, ILogger<ShardGrain> logger, ShardHost? host = null)
    : Grain, IShardGrain
{
    // How long a call waits for the worker. It sets only how often the caller asks again: an answer is sent as soon as it is there.
    private readonly TimeSpan _patience = TimeSpan.FromSeconds(Math.Min(1, messaging.Value.ResponseTimeout.TotalSeconds / 4));

    private ShardWorker? _worker;
    private Task<object?>? _answer;
    private long _number, _setupNumber;
    private bool _isReleased;

    private string Name
    {
        get
        {
            _ = this.GetPrimaryKey(out string? name);
            return name!;
        }
    }

    public async Task<ShardReply> AskAsync(ShardRequest request)
    {
        if (host is null)
            return Fail("That silo does not know how to open shards. Call AddFuzzyClusteringShards on every silo.");
        if (request.Version is { } version && version != ShardRequest.OwnVersion)
            return Fail($"That silo runs MLNet.FuzzyClustering {ShardRequest.OwnVersion}, and the caller {version}. Run the same on both.");

        bool isComplete = request.Question is not null && (request.Setup is not null || request.SetupNumber == _setupNumber);
        if (request.Number > _number && isComplete && !_isReleased)
            (_number, _setupNumber, _answer) = (request.Number, request.SetupNumber, (_worker ??= new(Name, host)).AnswerAsync(request));
        if (request.Number != _number || _answer is not { } answer)
            return new(_worker is null ? ShardStatus.Unknown : ShardStatus.Missed);

        await WaitBriefly(answer);
        if (answer.IsCanceled)
            throw new SiloUnavailableException("The shard was stopped.");
        int limit = Math.Min(request.Limit, messaging.Value.MaxMessageBodySize);
        if (answer.Exception?.InnerException is not { } failure)
            return answer.IsCompletedSuccessfully ? Send(await answer, limit) : new(ShardStatus.Working);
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

    /// <summary>ML.NET wraps the errors of its readers' threads, so the cause is often the innermost.</summary>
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

    private async Task WaitBriefly(Task task) => await task.WaitAsync(_patience)
        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    private ShardReply Send(object? answer, int limit) => MessageLimit.FindFault(limit, [answer]) is { } fault
        ? Fail(fault)
        : new(ShardStatus.Answered, answer, limit, silo.SiloAddress);

    private ShardReply Fail(string reason) =>
        new(ShardStatus.Failed, $"failed on silo {silo.Name} ({silo.SiloAddress.Endpoint}). {reason}");
}
