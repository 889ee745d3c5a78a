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

/// <summary>
/// Presents the shards to a trainer as one row source. It checks that their columns agree, and makes them load their rows with the same
/// layout and working units.
/// </summary>
internal sealed class ShardedSource : IRowSource
{
    // Until a shard has been read, nobody knows how many rows come before the next. So their row numbers start this far apart.
    private const long RowNumbersPerShard = 1L << 38;

    private readonly ShardClient[] _shards;
    private readonly QueryDispatcher _dispatcher;
    private readonly TrainingLog _log;

    // The number of rows in each shard, including those that were left out.
    private long[] _rowCounts = [];

    public ShardedSource(ShardGroup group, FuzzyClusteringOptions options, TrainingLog log)
    {
        (_shards, _dispatcher, _log, Request) = (group.Shards, new(log, options.CancellationToken), log, options.Request);
        if (Request.Rules.DistanceMatrix is not null)
        {
            throw Errors.Create(
                DiagnosticCode.UnsuitableEstimator,
                "Precomputed distances cannot be trained on shards, because each row has to know its number among all the rows. Use Fit.",
                text => new NotSupportedException(text));
        }

        foreach (var (i, shard) in _shards.Index())
            shard.Setup = new(GetRequest(i), options.NumberOfThreads, options.MemoryBudgetMb);
        Dimensions = CheckColumns(_dispatcher.AskAll(_shards, _ => new ColumnsQuery()));
    }

    public RowRequest Request { get; private set; }

    public int Dimensions { get; }

    /// <param name="budget">
    /// The caller's memory budget. It is not used here, because the caller holds only the sample and each silo has its own budget.
    /// </param>
    public TrainingData Load(MemoryBudget budget)
    {
        var layout = CommonLayout.Of(_shards.Select(shard => _dispatcher.Ask(shard, new LayoutQuery())), Dimensions);
        foreach (var shard in _shards)
            shard.Setup = shard.Setup with { Layout = layout };

        var loaded = _shards.Zip(_dispatcher.AskAll(_shards, _ => new LoadQuery()), (shard, answer) => (shard, answer)).ToList();
        var total = loaded.Aggregate(default(RowStatistics), (sum, part) => sum.Plus(part.answer.Statistics));
        (ShardClient, long)[] sizes = [.. loaded.Select(part => (part.shard, part.answer.Statistics.Count))];
        _rowCounts = [.. loaded.Select(part => part.answer.Statistics.SourceRows)];
        var data = TrainingData.Of(this, layout.Origin, total, units =>
        {
            foreach (var (shard, answer) in loaded)
                shard.Setup = shard.Setup with { Units = units, Checksum = answer.Checksum };
            return new RemoteRows(RowSetShape.Of(total, Dimensions), sizes, _dispatcher);
        });

        if (Request.FillValues is null)
            LogDistribution(sizes);
        return data;
    }

    /// <summary>Gives every shard a new setup, so that the next <see cref="Load"/> reads the rows again.</summary>
    public void Reset(RowRequest changed)
    {
        Request = changed;
        foreach (var (i, shard) in _shards.Index())
            shard.Setup = new(GetRequest(i), shard.Setup.Threads, shard.Setup.MemoryBudgetMb);
    }

    public KnownClass[] ReadClasses(string columnName, int limit) =>
        KnownClass.InOrder(_dispatcher.AskAll(_shards, _ => new ClassesQuery(columnName, limit)).SelectMany(classes => classes));

    public double[][] ReadDistinct(int wanted) =>
        [.. _shards.SelectMany(shard => _dispatcher.Ask(shard, new DistinctSourceRowsQuery(wanted)))
            .Distinct(new RowValueComparer()).Take(wanted)];

    public (long Position, double[] Features)[] ReadRows(long[] numbers)
    {
        long[] Within(int shard) =>
            [.. numbers.Where(number => number / RowNumbersPerShard == shard).Select(number => number % RowNumbersPerShard)];
        var answers = Array.ConvertAll(_dispatcher.AskAll(_shards, i => new SourceRowsQuery(Within(i))), rows => new Queue<double[]>(rows));
        return [.. numbers.Select(number => Math.DivRem(number, RowNumbersPerShard))
            .Select(place => (_rowCounts[..(int)place.Quotient].Sum() + place.Remainder, answers[place.Quotient].Dequeue()))];
    }

    /// <summary>Returns the request for one shard, which differs from the others only in where any row numbers start.</summary>
    private RowRequest GetRequest(int shard) => Request with
    {
        Rules = Request.Rules with
        {
            SideColumns = Request.Rules.SideColumns
                ?.Select(column => column is RowNumberColumn ? new RowNumberColumn(shard * RowNumbersPerShard) : column).ToArray(),
        },
    };

    /// <summary>
    /// Logs how evenly the rows are spread over the silos, since each pass waits for the busiest one. It also warns of empty shards.
    /// </summary>
    private void LogDistribution((ShardClient Shard, long Rows)[] loaded)
    {
        long[] bySilo = [.. loaded.GroupBy(part => part.Shard.Silo, (_, parts) => parts.Sum(part => part.Rows))];
        _log.Info($"Read {MessageFormat.Count(loaded.Length, "shard")} on {MessageFormat.Count(bySilo.Length, "silo")}. "
            + $"The busiest silo has {MessageFormat.Count(bySilo.Max(), "row")}, out of {MessageFormat.Count(bySilo.Sum(), "row")}.");
        if (loaded.Where(part => part.Rows == 0).Select(part => $"'{part.Shard.Name}'").ToList() is [_, ..] empty)
        {
            _log.Warn(
                DiagnosticCode.EmptyShards, $"Some shards have no usable rows: {MessageFormat.List(empty)}.",
                "If they should, check how they are opened.");
        }
    }

    /// <summary>
    /// Returns the number of features. It throws if the shards disagree on that, and warns if their slot names differ. The message names a
    /// shard that differs from the majority.
    /// </summary>
    private int CheckColumns(ShardColumns[] columns)
    {
        if (FindMismatch(columns, shard => (int?)shard.Dimensions) is var (minority, majority))
        {
            throw new ShardException(
                _shards[minority].Name,
                $"has {MessageFormat.Count(columns[minority].Dimensions, "feature")} in the column '{Request.FeatureColumnName}', "
                + $"but shard '{_shards[majority].Name}' has {columns[majority].Dimensions}. Give every shard "
                + "the same features, in the same order.");
        }

        if (FindMismatch(columns, shard => shard.SlotNamesChecksum) is var (renamed, named))
        {
            _log.Warn(
                DiagnosticCode.SlotNamesDiffer,
                $"The slots of the column '{Request.FeatureColumnName}' have other names in shard '{_shards[renamed].Name}' than "
                + $"in shard '{_shards[named].Name}', so they may be other features.",
                "Fit the stages that make the features once, and apply them to every shard.");
        }

        return columns[0].Dimensions;
    }

    /// <summary>
    /// Returns the index of the first shard with the second most common value, and that of the first shard with the most common value. Null
    /// values are ignored. The result is null if all shards agree.
    /// </summary>
    private static (int Minority, int Majority)? FindMismatch<T>(ShardColumns[] columns, Func<ShardColumns, T?> value) where T : struct
    {
        var groups = columns.Index().Where(shard => value(shard.Item) is not null)
            .GroupBy(shard => value(shard.Item), shard => shard.Index);
        return groups.OrderByDescending(group => group.Count()).ToList() is [var majority, var minority, ..]
            ? (minority.First(), majority.First())
            : null;
    }
}
