using System.Diagnostics;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>Gets one answer to each question from one shard, whatever happens to its silo. It takes one question at a time.</summary>
internal sealed class ShardClient(string name, IShardGrain grain, TimeSpan recoveryTimeout, int callersLimit)
{
    // A shard that takes down each silo that loads it, for lack of memory say, is not carried through the whole cluster.
    private const int MostLosses = 3;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly int _callersLimit = callersLimit;
    private long _number, _setupNumber;
    private int _messageLimit = callersLimit;
    private bool _mayHaveCallOnItsWay;

    public string Name => name;

    /// <summary>The one that gave the latest answer.</summary>
    public SiloAddress? Silo { get; private set; }

    public ShardSetup Setup
    {
        get => field ?? throw new InvalidOperationException("The shard has no setup yet.");
        set => (field, _setupNumber) = (value, _number + 1);
    }

    /// <param name="question">Packed.</param>
    /// <param name="log">Hears when the shard has to be loaded again.</param>
    /// <param name="cancellation">Stops the waiting, but not the shard.</param>
    /// <returns>The packed answer.</returns>
    public async Task<object?> AskAsync(object? question, Action<string> log, CancellationToken cancellation)
    {
        var reminder = new ShardRequest(++_number, _setupNumber, Limit: _callersLimit);
        ShardRequest WithSetup() => reminder with { Question = question, Setup = Recipe.Pack(Setup), Version = ShardRequest.OwnVersion };
        var request = _number == _setupNumber ? WithSetup() : reminder with { Question = question };
        long? firstMiss = null;
        for (int losses = 0; ;)
        {
            var reply = await CallAsync(request, reminder, cancellation).ConfigureAwait(false);
            switch (reply.Status)
            {
                case ShardStatus.Answered:
                    (_messageLimit, Silo) = (reply.Limit, reply.Silo);
                    return reply.Content;
                case ShardStatus.Working:
                    request = reminder;
                    break;
                case ShardStatus.Missed when Stopwatch.GetElapsedTime(firstMiss ??= Stopwatch.GetTimestamp()) <= recoveryTimeout:
                    request = WithSetup();
                    break;
                case ShardStatus.Missed:
                    throw OutOfReach(cause: null);
                case ShardStatus.Unknown when ++losses <= MostLosses:
                    log($"Shard '{name}' was lost, most likely with its silo, and is loaded again.");
                    request = WithSetup();
                    break;
                case ShardStatus.Unknown:
                    throw new ShardException(name, $"was lost {MessageFormat.Count(losses, "time")} in one step. If it makes its silos run out of "
                        + "memory, split it or lower MemoryBudgetMb.");
                default:
                    throw new ShardException(name, (string)reply.Content!);
            }
        }
    }

    /// <summary>Tells Orleans that the grain is in use. It may be called at any time, and throws only through its task.</summary>
    public async Task KeepAliveAsync() => await grain.AskAsync(new(Number: 0, SetupNumber: 0)).ConfigureAwait(false);

    public Task ReleaseAsync() => _number == 0 ? Task.CompletedTask : grain.ReleaseAsync(isLastCall: !_mayHaveCallOnItsWay);

    /// <summary>A grain puts its own errors into its reply, so these can only be the cluster's.</summary>
    private static bool MayPass(Exception exception) =>
        exception is OrleansException or TimeoutException or OperationCanceledException or IOException;

    private ShardException OutOfReach(Exception? cause) => new(
        name, $"was out of reach for longer than RecoveryTimeout, {recoveryTimeout}. If the cluster is healthy, check that every silo and "
        + "client has the same MaxMessageBodySize.", cause);

    /// <summary>Calls until a silo replies. It is Orleans that finds out which silos are dead, and where the grain goes then.</summary>
    private async Task<ShardReply> CallAsync(ShardRequest request, ShardRequest reminder, CancellationToken cancellation)
    {
        if (MessageLimit.FindFault(_messageLimit, request.Question, request.Setup) is { } fault)
            throw new ShardException(name, $"cannot be sent the parameters. {fault}");

        for (long start = Stopwatch.GetTimestamp(); ; request = reminder)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await grain.AskAsync(request).WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                _mayHaveCallOnItsWay = true;
                cancellation.ThrowIfCancellationRequested();
                if (!MayPass(exception))
                    throw new ShardException(name, $"could not be called. {exception.Message}", exception);
                if (Stopwatch.GetElapsedTime(start) > recoveryTimeout)
                    throw OutOfReach(exception);
            }

            await Task.Delay(Pause, cancellation).ConfigureAwait(false);
        }
    }
}
