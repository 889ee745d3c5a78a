using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Hosting;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>
/// The loaded rows of all the shards, in the order of their names, wherever each shard is placed. The work is sent to the rows, and the
/// answers are merged in that order.
/// </summary>
/// <remarks>The questioner has the fit's cancellation token, so the methods need no other.</remarks>
internal sealed class RemoteRows : RowSet
{
    private readonly ShardClient[] _shards;
    private readonly Questioner _questioner;

    // For each shard, the position of its first row among the rows of all shards.
    private readonly long[] _firstPositions;

    public RemoteRows(RowSetShape shape, (ShardClient Shard, long Rows)[] shards, Questioner questioner)
        : base(shape)
    {
        shards = Array.FindAll(shards, part => part.Rows > 0);
        (_shards, _firstPositions, _questioner) = (Array.ConvertAll(shards, part => part.Shard), new long[shards.Length], questioner);
        for (int i = 1; i < shards.Length; i++)
            _firstPositions[i] = _firstPositions[i - 1] + shards[i - 1].Rows;
    }

    /// <exception cref="NotSupportedException">The pass is not <see cref="IPortable"/>.</exception>
    public override double[] RunPass(Pass pass, PassRunner runner)
    {
        if (pass is not IPortable)
        {
            throw new NotSupportedException($"This trainer cannot be trained on shards: it has a step ({pass.GetType().Name}) that needs "
                + "all the rows in one process. Use Fit.");
        }

        var question = new AskStatistics(pass);
        double[][] parts = _questioner.AskAll(_shards, _ => question);
        foreach (double[] later in parts.Skip(1))
            pass.Merge(parts[0], later);
        return parts[0];
    }

    public override HeldRows DrawSample(PoissonSampler sampler, CancellationToken cancellation) => Fetch(sampler);

    public override HeldRows HoldAll() => Fetch(sampler: null);

    /// <remarks>A shard is asked only if those before it have too few distinct rows.</remarks>
    public override HashSet<long> FindDistinct(int wanted, CancellationToken cancellation) =>
    [
        .. _shards.Select((shard, i) => _questioner.Ask(shard, new AskDistinctRows(wanted, _firstPositions[i])))
            .SelectMany(found => found.Positions.Zip(found.Rows, (position, row) => (Position: position, Row: row)))
            .DistinctBy(entry => entry.Row, new RowValueComparer()).Take(wanted).Select(entry => entry.Position),
    ];

    /// <summary>Brings the rows that the sampler takes, or all rows if it is null, from every shard, page by page.</summary>
    private HeldRows Fetch(PoissonSampler? sampler)
    {
        var sample = new RowCollector(Dimensions);
        AskSample Page(int shard, int firstBlock) => new(sampler, _firstPositions[shard], firstBlock);
        foreach (var (i, first) in _questioner.AskAll(_shards, i => Page(i, firstBlock: 0)).Index())
        {
            int blocks = 0;
            for (var page = first; page is not null; page = page.HasMore ? _questioner.Ask(_shards[i], Page(i, blocks)) : null)
            {
                Array.ForEach(page.Blocks, rows => rows.AddTo(sample, Dimensions));
                blocks += page.Blocks.Length;
            }
        }

        return new(sample.Finish(), Dimensions);
    }
}
