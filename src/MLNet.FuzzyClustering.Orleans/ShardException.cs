namespace MLNet.FuzzyClustering;

/// <summary>
/// The exception that is thrown when a fit fails because of one shard: the shard cannot be read, does not match the others, has changed, or
/// cannot be reached.
/// </summary>
public sealed class ShardException : InvalidOperationException
{
    internal ShardException(string shardName, string problem, Exception? cause = null)
        : base($"Shard '{shardName}' {problem}", cause)
    {
        ShardName = shardName;
        Data[ClusteringDiagnostic.DataKey] = new ClusteringDiagnostic(DiagnosticCode.ShardFailed, Message);
    }

    /// <summary>The name of the shard, as it was passed to <c>FitAsync</c>.</summary>
    public string ShardName { get; }
}
