using System.Collections;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Hosting;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>The loaded rows of all the shards, in the order of their names, wherever each is placed.</summary>
internal sealed class ShardedRows : IRemoteRows
{
    private readonly ShardClient[] _shards;
    private readonly long[] _firstPositions;
    private readonly int _dimensions;
    private readonly Questioner _questioner;

    public ShardedRows((ShardClient Shard, long Rows)[] shards, int dimensions, Questioner questioner)
    {
        shards = Array.FindAll(shards, part => part.Rows > 0);
        (_shards, _firstPositions) = (Array.ConvertAll(shards, part => part.Shard), new long[shards.Length]);
        for (int i = 1; i < shards.Length; i++)
            _firstPositions[i] = _firstPositions[i - 1] + shards[i - 1].Rows;
        (_dimensions, _questioner) = (dimensions, questioner);
    }

    public double[] Run(Pass pass)
    {
        var question = new AskStatistics(pass is IPortable ? pass : throw NeedsRows(pass.GetType().Name));
        double[][] parts = _questioner.AskAll(_shards, _ => question);
        foreach (double[] later in parts.Skip(1))
            pass.Merge(parts[0], later);
        return parts[0];
    }

    public RowSet Fetch(PoissonSampler? lottery)
    {
        var sample = new RowCollector(_dimensions);
        AskSample Page(int shard, int firstBlock) => new(lottery, _firstPositions[shard], firstBlock);
        foreach (var (i, first) in _questioner.AskAll(_shards, i => Page(i, firstBlock: 0)).Index())
        {
            int blocks = 0;
            for (var page = first; page is not null; page = page.HasMore ? _questioner.Ask(_shards[i], Page(i, blocks)) : null)
            {
                Array.ForEach(page.Blocks, rows => rows.AddTo(sample, _dimensions));
                blocks += page.Blocks.Length;
            }
        }

        return sample.Finish();
    }

    public IEnumerable<(long Position, double[] Row)> ListDistinct(int wanted) => _shards
        .Select((shard, i) => _questioner.Ask(shard, new AskDistinctRows(wanted, _firstPositions[i])))
        .SelectMany(found => found.Positions.Zip(found.Rows));

    public IEnumerator<RowBlock> GetEnumerator() => throw NeedsRows("a loop");

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static NotSupportedException NeedsRows(string step) =>
        new($"This trainer cannot be trained on shards: it has a step ({step}) that needs all the rows in one process. Use Fit.");
}
