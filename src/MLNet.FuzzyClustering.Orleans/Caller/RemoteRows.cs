using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Hosting;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>
/// The row set that a fit on shards trains on: the loaded rows of all shards, in the order in which the shards were named, wherever each is
/// placed. Work is sent to the shards, and their answers are merged in that order.
/// </summary>
/// <remarks>
/// The <see cref="QueryDispatcher"/> already has the fit's cancellation token, so the methods ignore the tokens that they are passed.
/// </remarks>
internal sealed class RemoteRows : RowSet
{
    private readonly ShardClient[] _shards;
    private readonly QueryDispatcher _dispatcher;

    // For each shard, the position of its first row among the rows of all shards.
    private readonly long[] _firstPositions;

    public RemoteRows(RowSetShape shape, (ShardClient Shard, long Rows)[] shards, QueryDispatcher dispatcher)
        : base(shape)
    {
        shards = Array.FindAll(shards, part => part.Rows > 0);
        (_shards, _firstPositions, _dispatcher) = (Array.ConvertAll(shards, part => part.Shard), new long[shards.Length], dispatcher);
        for (int i = 1; i < shards.Length; i++)
            _firstPositions[i] = _firstPositions[i - 1] + shards[i - 1].Rows;
    }

    /// <exception cref="NotSupportedException">The pass is not <see cref="IPortable"/>.</exception>
    public override double[] RunPass(Pass pass, PassRunner runner)
    {
        if (pass is not IPortable)
        {
            throw Errors.Create(
                DiagnosticCode.UnsuitableEstimator,
                $"This trainer cannot be trained on shards: it has a step ({pass.GetType().Name}) that needs "
                + "all the rows in one process. Use Fit.",
                text => new NotSupportedException(text));
        }

        var query = new PassQuery(pass);
        double[][] parts = _dispatcher.AskAll(_shards, _ => query);
        foreach (double[] later in parts.Skip(1))
            pass.Merge(parts[0], later);
        return parts[0];
    }

    public override HeldRows DrawSample(RowSampler sampler, PassRunner runner) => Fetch(sampler);

    public override HeldRows HoldAll() => Fetch(sampler: null);

    /// <remarks>A shard is asked only if those before it have too few distinct rows.</remarks>
    public override HashSet<long> FindDistinct(int wanted, CancellationToken cancellation) =>
    [
        .. _shards.Select((shard, i) => _dispatcher.Ask(shard, new DistinctRowsQuery(wanted, _firstPositions[i])))
            .SelectMany(found => found.Positions.Zip(found.Rows, (position, row) => (Position: position, Row: row)))
            .DistinctBy(entry => entry.Row, new RowValueComparer()).Take(wanted).Select(entry => entry.Position),
    ];

    /// <summary>Fetches from every shard, page by page, the rows that the sampler selects, or all rows if the sampler is null.</summary>
    private HeldRows Fetch(RowSampler? sampler)
    {
        var sample = new RowCollector(Dimensions);
        SampleQuery Page(int shard, int firstBlock) => new(sampler, _firstPositions[shard], firstBlock);
        foreach (var (i, first) in _dispatcher.AskAll(_shards, i => Page(i, firstBlock: 0)).Index())
        {
            int blocks = 0;
            for (var page = first; page is not null; page = page.HasMore ? _dispatcher.Ask(_shards[i], Page(i, blocks)) : null)
            {
                Array.ForEach(page.Blocks, rows => rows.AddTo(sample, Dimensions));
                blocks += page.Blocks.Length;
            }
        }

        return new(sample.Finish(), Dimensions);
    }
}
