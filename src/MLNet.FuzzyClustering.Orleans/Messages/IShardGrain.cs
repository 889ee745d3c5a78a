using System.Reflection;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>The grain interface of one shard in one fit. Its key consists of the fit's identifier and the shard's name.</summary>
/// <remarks>
/// No call changes the answer to a later one, and the caller accepts one answer to each query. So calls may be lost or repeated, and the
/// grain may be reactivated at any moment, without a row being counted twice.
/// </remarks>
[Alias("fuzzy.shard")]
internal interface IShardGrain : IGrainWithGuidCompoundKey
{
    /// <summary>
    /// Starts the request's query if it is new, and waits briefly for the answer. It returns well within Orleans' call timeout, with
    /// <see cref="ShardStatus.Working"/> if the answer is not ready.
    /// </summary>
    [Alias("ask")]
    Task<ShardReply> AskAsync(ShardRequest request);

    /// <summary>Stops any work, and drops the rows.</summary>
    /// <param name="isLastCall">
    /// False if an earlier call may still arrive. The empty grain then stays active until Orleans collects it as idle, so that it can
    /// refuse that call.
    /// </param>
    [Alias("release")]
    Task ReleaseAsync(bool isLastCall);
}

/// <summary>The message that the caller sends to a shard's grain, to start a query or to poll for its answer.</summary>
/// <param name="QueryNumber">
/// The sequence number of the query, counted from 1. A request with 0 only keeps the grain from being collected.
/// </param>
/// <param name="SetupNumber">The sequence number of the first query to which the current setup applies. It identifies that setup.</param>
/// <param name="Query">The packed query, or null when only polling for the answer.</param>
/// <param name="Setup">A packed <see cref="ShardSetup"/>, or null if the grain should already have it.</param>
/// <param name="Version">
/// The caller's version of the library, which is sent with each setup. Packed objects are compatible only within one version.
/// </param>
/// <param name="MaxMessageBytes">The size in bytes of the largest message that the caller accepts.</param>
[GenerateSerializer, Immutable, Alias("fuzzy.request")]
internal sealed record ShardRequest(
    [property: Id(0)] long QueryNumber, [property: Id(1)] long SetupNumber, [property: Id(2)] object? Query = null,
    [property: Id(3)] object? Setup = null, [property: Id(4)] string? Version = null, [property: Id(5)] int MaxMessageBytes = int.MaxValue)
{
    /// <summary>The version of the library in this process.</summary>
    public static readonly string LocalVersion =
        typeof(FuzzyClusteringModel).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}

/// <summary>The grain's reply to a <see cref="ShardRequest"/>.</summary>
/// <param name="Status">The state of the query, which determines what the content is.</param>
/// <param name="Content">The packed answer, or the message of a failure, or else null.</param>
/// <param name="MaxMessageBytes">The size in bytes of the largest message that both sides accept. It is set only with an answer.</param>
/// <param name="Silo">The silo that holds the shard. It is set only with an answer.</param>
[GenerateSerializer, Immutable, Alias("fuzzy.reply")]
internal sealed record ShardReply(
    [property: Id(0)] ShardStatus Status, [property: Id(1)] object? Content = null, [property: Id(2)] int MaxMessageBytes = 0,
    [property: Id(3)] SiloAddress? Silo = null);

/// <summary>The state of a query, as reported in a <see cref="ShardReply"/>.</summary>
[GenerateSerializer, Alias("fuzzy.status")]
internal enum ShardStatus
{
    /// <summary>The reply contains the answer.</summary>
    Answered = 0,

    /// <summary>The query is still running, and the caller should poll again.</summary>
    Working = 1,

    /// <summary>The grain holds no state for this fit, as when it has been reactivated after its silo was lost.</summary>
    Unknown = 2,

    /// <summary>The query has failed, and the reply contains the message.</summary>
    Failed = 3,

    /// <summary>The grain still has its rows, but the call that carried the query was lost.</summary>
    Missed = 4,
}
