using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Hosting;

/// <summary>
/// A shard's rows, for one thread at a time. Each step is taken when a question first needs it, so a silo that takes over in the middle
/// of a fit needs no other path than one that was there from the start.
/// </summary>
internal sealed class Shard(string name, ShardSetup setup, ShardHost host, CancellationToken cancellation) : IDisposable
{
    private readonly MemoryLedger.Claim _claim = new(host.Memory);

    /// <summary>A later setup only adds to an earlier one.</summary>
    public ShardSetup Setup { get; set; } = setup;

    public PassRunner Runner { get; } = new(setup.Threads ?? Environment.ProcessorCount, cancellation, host.Helpers.Fork);

    public BlockReader Source => field ??= new(Data, Setup.Request, Setup.Layout, cancellation);

    public LoadedRows Loaded => field ??= Load();

    public LocalRows Rows => field ??= Loaded.ToRowSet(Setup.Units!);

    private IDataView Data => field ??= host.Open(name, cancellation);

    public ShardColumns DescribeColumns()
    {
        int dimensions = OpenAlone().Dimensions;
        var features = Data.Schema[Setup.Request.FeatureColumnName];
        if (!features.HasSlotNames())
            return new(dimensions, SlotNames: null);

        VBuffer<ReadOnlyMemory<char>> names = default;
        features.GetSlotNames(ref names);
        return new(dimensions, names.DenseValues().Aggregate(default(Checksum), (sum, slot) => sum.Add(slot.Length).Add(slot.Span)).Value);
    }

    /// <summary>Reads one block, or more until every feature has had a value. If the layout is in doubt, all the rows decide it.</summary>
    public LayoutVote ProposeLayout()
    {
        var source = OpenAlone();
        var vote = ReadFirstBlocks(source);
        return source.IsLayoutInDoubt
            ? ReadFirstBlocks(new(Data, Setup.Request, shardLayout: null, cancellation, source.CountLayout()))
            : vote;
    }

    private LayoutVote ReadFirstBlocks(BlockReader source)
    {
        RowBlock? first = null;
        foreach (var local in source.Read(Panel.Transient, MemoryBudget.Of(Setup.MemoryBudgetMb)))
        {
            first ??= local.Block;
            if (!Array.Exists(source.Origin, double.IsNaN))
                break;
        }

        return new(new(source.Origin, IsSparse: first is SparseBlock), first?.Count ?? 0);
    }

    public void Dispose() => _claim.Dispose();

    private BlockReader OpenAlone() => new(Data, Setup.Request, shardLayout: null, cancellation);

    private LoadedRows Load()
    {
        var rows = new LoadedRows(Source, MemoryBudget.Of(Setup.MemoryBudgetMb).SharedThrough(_claim, isAlwaysShared: true));
        if (Setup.Checksum is { } first && first != Source.Checksum.Value)
        {
            throw new InvalidOperationException("Its rows have changed since training began, which showed when it had to be loaded "
                + "again. A name has to give the same rows in the same order, on every silo, until training ends.");
        }

        return rows;
    }
}
