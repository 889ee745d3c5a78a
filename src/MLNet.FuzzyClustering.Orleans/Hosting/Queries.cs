using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>
/// A unit of work that the caller sends to a shard. This file defines every such query, and so all the data that can leave a silo.
/// </summary>
/// <typeparam name="TAnswer">The type of the answer, which may be any type that <see cref="Recipe"/> can pack.</typeparam>
internal interface IShardQuery<out TAnswer> : IPortable
    where TAnswer : class
{
    object?[] IPortable.Arguments => [];

    TAnswer Answer(Shard shard);
}

/// <summary>
/// Asks for the shard's number of features and a checksum of their names, so that the caller can check that the shards agree.
/// </summary>
internal sealed class ColumnsQuery : IShardQuery<ShardColumns>
{
    public ShardColumns Answer(Shard shard) => shard.DescribeColumns();
}

/// <summary>Asks for up to <paramref name="limit"/> classes of a column of known labels.</summary>
internal sealed class ClassesQuery(string columnName, int limit) : IShardQuery<KnownClass[]>
{
    public object?[] Arguments => [columnName, limit];

    public KnownClass[] Answer(Shard shard) => shard.ReadClasses(columnName, limit);
}

/// <summary>Asks which origin and storage (dense or sparse) the shard would choose for its rows on its own.</summary>
internal sealed class LayoutQuery : IShardQuery<LayoutProposal>
{
    public LayoutProposal Answer(Shard shard) => shard.ProposeLayout();
}

/// <summary>Makes the shard load its rows, and asks for their statistics and checksum.</summary>
internal sealed class LoadQuery : IShardQuery<ShardLoadResult>
{
    public ShardLoadResult Answer(Shard shard) => new(shard.Loaded.Statistics, shard.Source.Checksum.Value);
}

/// <summary>Runs one pass over the shard's rows, and returns the statistics that the pass has summed.</summary>
internal sealed class PassQuery(Pass pass) : IShardQuery<double[]>
{
    public object?[] Arguments => [pass];

    public double[] Answer(Shard shard) => shard.Rows.RunPass(pass, shard.Runner);
}

/// <summary>
/// Asks for one page of the shard's part of the sample, beginning at block <paramref name="firstBlock"/> of that part. The sampler is null
/// only if the whole data is small enough to be its own sample. <paramref name="firstPosition"/> is the position of the shard's first row
/// among the rows of all shards.
/// </summary>
/// <remarks>
/// The rows are sent in pages, so that a message stays well within Orleans' default limit of 100 MB even if they are wide.
/// </remarks>
internal sealed class SampleQuery(RowSampler? sampler, long firstPosition, int firstBlock) : IShardQuery<SamplePage>
{
    private const long PageBytes = 32 << 20;

    public object?[] Arguments => [sampler, firstPosition, firstBlock];

    /// <summary>
    /// Draws the shard's part of the sample again for each page, and packs its blocks up to <see cref="PageBytes"/>. The first block of a
    /// page is sent even if it is larger.
    /// </summary>
    public SamplePage Answer(Shard shard)
    {
        var sample = sampler?.Draw(shard.Rows, firstPosition, shard.Runner) ?? shard.Rows;
        List<PackedRows> page = [];
        long bytes = 0;
        foreach (var rows in sample.Blocks.Skip(firstBlock).Select(PackedRows.Of))
        {
            bytes += Recipe.SizeOf(Recipe.Pack(rows));
            if (bytes > PageBytes && page.Count > 0)
                return new([.. page], HasMore: true);
            page.Add(rows);
        }

        return new([.. page], HasMore: false);
    }
}

/// <summary>
/// Asks for up to <paramref name="wanted"/> distinct loaded rows, with their positions among the rows of all shards.
/// <paramref name="firstPosition"/> is the position of the shard's first row.
/// </summary>
internal sealed class DistinctRowsQuery(int wanted, long firstPosition) : IShardQuery<RowsWithPositions>
{
    public object?[] Arguments => [wanted, firstPosition];

    public RowsWithPositions Answer(Shard shard)
    {
        var found = shard.Rows.ListDistinct(firstPosition, shard.Runner.Cancellation).Take(wanted).ToList();
        return new([.. found.Select(entry => entry.Position)], [.. found.Select(entry => entry.Row)]);
    }
}

/// <summary>
/// Asks for up to <paramref name="wanted"/> rows that are distinct at the precision of the source. It is used only to write the error
/// message about too few distinct rows.
/// </summary>
internal sealed class DistinctSourceRowsQuery(int wanted) : IShardQuery<double[][]>
{
    public object?[] Arguments => [wanted];

    public double[][] Answer(Shard shard) => shard.Source.ReadDistinct(wanted);
}

/// <summary>Asks for the features of the rows at some positions in the shard's source, which have become medoids.</summary>
internal sealed class SourceRowsQuery(long[] positions) : IShardQuery<double[][]>
{
    public object?[] Arguments => [positions];

    public double[][] Answer(Shard shard) => shard.ReadRows(positions);
}
