using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// The <see cref="RowSet.Blocks"/> of rows that lie in shards, in other processes. They cannot be enumerated: the work goes to them,
/// and this is all the work that the loop has for rows beyond its sample.
/// </summary>
internal interface IRemoteRows : IEnumerable<RowBlock>
{
    /// <summary>The shards' statistics, merged in the shards' order. The pass has to be portable.</summary>
    double[] Run(Pass pass);

    /// <summary>The rows that win, or without a lottery all rows.</summary>
    RowSet Fetch(PoissonSampler? lottery);

    /// <summary>The <see cref="DistinctRows.List"/> of one shard after another. A shard is asked only when it is reached.</summary>
    IEnumerable<(long Position, double[] Row)> ListDistinct(int wanted);
}
