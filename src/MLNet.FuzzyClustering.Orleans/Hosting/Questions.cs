using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>Work that is sent to a shard. This file has all that a caller can ask, and so all that can leave a silo.</summary>
/// <typeparam name="TAnswer">Anything that a <see cref="Recipe"/> can pack.</typeparam>
internal interface IQuestion<out TAnswer> : IPortable
    where TAnswer : class
{
    object?[] IPortable.Arguments => [];

    TAnswer Answer(Shard shard);
}

internal sealed class AskColumns : IQuestion<ShardColumns>
{
    public ShardColumns Answer(Shard shard) => shard.DescribeColumns();
}

internal sealed class AskLayout : IQuestion<LayoutVote>
{
    public LayoutVote Answer(Shard shard) => shard.ProposeLayout();
}

internal sealed class AskTally : IQuestion<ShardTally>
{
    public ShardTally Answer(Shard shard) => new(shard.Loaded.Statistics, shard.Source.Checksum.Value);
}

internal sealed class AskStatistics(Pass pass) : IQuestion<double[]>
{
    public object?[] Arguments => [pass];

    public double[] Answer(Shard shard) => shard.Runner.Run(pass, shard.Rows);
}

/// <summary>The shard's part of the sample. There is no sampler only if the whole data is small enough to be its own sample.</summary>
/// <remarks>Wide rows come in pages, so that a message stays well within Orleans' default limit of 100 MB.</remarks>
internal sealed class AskSample(PoissonSampler? sampler, long firstPosition, int firstBlock) : IQuestion<SamplePage>
{
    private const long PageBytes = 32 << 20;

    public object?[] Arguments => [sampler, firstPosition, firstBlock];

    public SamplePage Answer(Shard shard)
    {
        var sample = sampler?.Draw(shard.Rows, firstPosition, shard.Runner.Cancellation) ?? shard.Rows;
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

internal sealed class AskDistinctRows(int wanted, long firstPosition) : IQuestion<PlacedRows>
{
    public object?[] Arguments => [wanted, firstPosition];

    public PlacedRows Answer(Shard shard)
    {
        var found = shard.Rows.ListDistinct(firstPosition, shard.Runner.Cancellation).Take(wanted).ToList();
        return new([.. found.Select(entry => entry.Position)], [.. found.Select(entry => entry.Row)]);
    }
}

/// <summary>Asked only in order to word the error of too few distinct rows.</summary>
internal sealed class AskDistinctSourceRows(int wanted) : IQuestion<double[][]>
{
    public object?[] Arguments => [wanted];

    public double[][] Answer(Shard shard) => shard.Source.ReadDistinct(wanted);
}
