namespace MLNet.FuzzyClustering;

/// <summary>
/// A fit has failed because of one shard: it cannot be read, does not match the others, has changed, or cannot be reached.
/// </summary>
public sealed class ShardException : InvalidOperationException
{
    internal ShardException(string shardName, string problem, Exception? cause = null)
        : base($"Shard '{shardName}' {problem}", cause)
    {
        ShardName = shardName;
        Data[ClusteringDiagnostic.DataKey] = new ClusteringDiagnostic(DiagnosticCode.ShardFailed, Message);
    }

    /// <summary>The shard, as it was named to <c>FitAsync</c>.</summary>
    public string ShardName { get; }
}
