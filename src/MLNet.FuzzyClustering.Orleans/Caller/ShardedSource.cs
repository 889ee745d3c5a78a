using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Sharding.Hosting;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>Shards as one source: it checks that their columns agree, and has them load their rows in the same units.</summary>
internal sealed class ShardedSource : IRowSource
{
    private readonly ShardClient[] _shards;
    private readonly Questioner _questioner;
    private readonly TrainingLog _log;

    public ShardedSource(ShardGroup group, FuzzyClusteringOptions options, TrainingLog log)
    {
        (_shards, _questioner, _log, Request) = (group.Shards, new(log, options.CancellationToken), log, options.Request);
        foreach (var shard in _shards)
            shard.Setup = new(Request, options.NumberOfThreads, options.MemoryBudgetMb);
        Dimensions = CheckColumns(_questioner.AskAll(_shards, _ => new AskColumns()));
    }

    public RowRequest Request { get; private set; }

    public int Dimensions { get; }

    /// <param name="budget">The caller's, which holds only the sample. Each silo has its own.</param>
    public TrainingData Load(MemoryBudget budget)
    {
        var layout = CommonLayout.Of(_shards.Select(shard => _questioner.Ask(shard, new AskLayout())), Dimensions);
        foreach (var shard in _shards)
            shard.Setup = shard.Setup with { Layout = layout };

        var loaded = _shards.Zip(_questioner.AskAll(_shards, _ => new AskTally()), (shard, answer) => (shard, answer)).ToList();
        var total = loaded.Aggregate(default(RowStatistics), (sum, part) => sum.Plus(part.answer.Tally));
        (ShardClient, long)[] sizes = [.. loaded.Select(part => (part.shard, part.answer.Tally.Count))];
        var data = TrainingData.Of(this, layout.Origin, total, units =>
        {
            foreach (var (shard, answer) in loaded)
                shard.Setup = shard.Setup with { Units = units, Checksum = answer.Checksum };
            return new RemoteRows(RowSetShape.Of(total, Dimensions), sizes, _questioner);
        });

        if (Request.FillValues is null)
            Report(sizes);
        return data;
    }

    public void Revise(FillValue[] fillValues)
    {
        Request = Request with { FillValues = fillValues };
        foreach (var shard in _shards)
            shard.Setup = new(Request, shard.Setup.Threads, shard.Setup.MemoryBudgetMb);
    }

    public double[][] ReadDistinct(int wanted) =>
        [.. _shards.SelectMany(shard => _questioner.Ask(shard, new AskDistinctSourceRows(wanted))).Distinct(new RowValueComparer()).Take(wanted)];

    /// <summary>Each pass waits for the busiest silo, so the log says how evenly the rows lie.</summary>
    private void Report((ShardClient Shard, long Rows)[] loaded)
    {
        long[] bySilo = [.. loaded.GroupBy(part => part.Shard.Silo, (_, parts) => parts.Sum(part => part.Rows))];
        _log.Info($"Read {MessageFormat.Count(loaded.Length, "shard")} on {MessageFormat.Count(bySilo.Length, "silo")}. The busiest silo has "
            + $"{MessageFormat.Count(bySilo.Max(), "row")}, out of {MessageFormat.Count(bySilo.Sum(), "row")}.");
        if (loaded.Where(part => part.Rows == 0).Select(part => $"'{part.Shard.Name}'").ToList() is [_, ..] empty)
        {
            _log.Warn(
                DiagnosticCode.EmptyShards, $"Some shards have no usable rows: {MessageFormat.List(empty)}.",
                "If they should, check how they are opened.");
        }
    }

    /// <summary>The shard that is blamed is one that differs from the most.</summary>
    private int CheckColumns(ShardColumns[] columns)
    {
        if (FindOdd(columns, shard => (int?)shard.Dimensions) is var (odd, usual))
        {
            throw new ShardException(_shards[odd].Name, $"has {MessageFormat.Count(columns[odd].Dimensions, "feature")} in the column "
                + $"'{Request.FeatureColumnName}', but shard '{_shards[usual].Name}' has {columns[usual].Dimensions}. Give every shard "
                + "the same features, in the same order.");
        }

        if (FindOdd(columns, shard => shard.SlotNames) is var (renamed, named))
        {
            _log.Warn(
                DiagnosticCode.SlotNamesDiffer,
                $"The slots of the column '{Request.FeatureColumnName}' have other names in shard '{_shards[renamed].Name}' than "
                + $"in shard '{_shards[named].Name}', so they may be other features.",
                "Fit the stages that make the features once, and apply them to every shard.");
        }

        return columns[0].Dimensions;
    }

    /// <summary>The first shard that lacks the commonest value, and the first that has it. Null is no value.</summary>
    private static (int Odd, int Usual)? FindOdd<T>(ShardColumns[] columns, Func<ShardColumns, T?> value) where T : struct
    {
        var groups = columns.Index().Where(shard => value(shard.Item) is not null)
            .GroupBy(shard => value(shard.Item), shard => shard.Index);
        return groups.OrderByDescending(group => group.Count()).ToList() is [var usual, var odd, ..] ? (odd.First(), usual.First()) : null;
    }
}
