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
/// Holds one shard's rows on a silo, for its <see cref="ShardWorker"/>. It is not thread-safe. The data is opened, loaded and scaled
/// lazily, when a query first needs it. So a silo that takes over in the middle of a fit runs the same code as one that had the shard from
/// the start.
/// </summary>
internal sealed class Shard(string name, ShardSetup setup, ShardHost host, CancellationToken cancellation) : IDisposable
{
    // This shard's share of the memory that all shards on the silo use together.
    private readonly MemoryLedger.Claim _claim = new(host.Memory);

    /// <summary>
    /// The latest setup from the caller. A later setup only adds to an earlier one, so whatever has been loaded stays valid.
    /// </summary>
    public ShardSetup Setup { get; set; } = setup;

    public PassRunner Runner { get; } = new(setup.Threads ?? Environment.ProcessorCount, cancellation, host.Helpers.Fork);

    /// <summary>The reader of the shard's data, which uses the layout that all shards share.</summary>
    public BlockReader Source => field ??= new(Data, Setup.Request, Setup.Layout, cancellation);

    /// <summary>The loaded rows, before they are converted to working units.</summary>
    public LoadedRows Loaded => field ??= Load();

    /// <summary>The rows in working units, on which passes run.</summary>
    public LocalRows Rows => field ??= Loaded.ToRowSet(Setup.Units!);

    private IDataView Data => field ??= host.Open(name, cancellation);

    public ShardColumns DescribeColumns()
    {
        int dimensions = OpenWithoutLayout().Dimensions;
        var features = Data.Schema[Setup.Request.FeatureColumnName];
        if (!features.HasSlotNames())
            return new(dimensions, SlotNamesChecksum: null);

        VBuffer<ReadOnlyMemory<char>> names = default;
        features.GetSlotNames(ref names);
        return new(dimensions, names.DenseValues().Aggregate(default(Checksum), (sum, slot) => sum.Add(slot.Length).Add(slot.Span)).Value);
    }

    /// <summary>
    /// Returns the layout that this shard would choose on its own. It reads one block, or more until every feature has had a value. If
    /// those rows leave the choice between dense and sparse in doubt, all the rows are read to decide it.
    /// </summary>
    public LayoutProposal ProposeLayout()
    {
        var source = OpenWithoutLayout();
        var proposal = ReadFirstBlocks(source);
        return source.NeedsLayoutFromAllRows
            ? ReadFirstBlocks(new(Data, Setup.Request, shardLayout: null, cancellation, source.ChooseLayoutFromAllRows()))
            : proposal;
    }

    /// <summary>
    /// Reads blocks until every feature has an origin or the rows end, and returns the layout that the reader has chosen.
    /// </summary>
    private LayoutProposal ReadFirstBlocks(BlockReader source)
    {
        RowBlock? first = null;
        foreach (var local in source.Read(Panel.Unaligned, MemoryBudget.Of(Setup.MemoryBudgetMb)))
        {
            first ??= local.Block;
            if (!Array.Exists(source.Origin, double.IsNaN))
                break;
        }

        return new(new(source.Origin, IsSparse: first is SparseBlock), first?.Count ?? 0);
    }

    public KnownClass[] ReadClasses(string columnName, int limit) =>
        KnownLabelColumn.ReadClasses(Data, columnName, Setup.Request.WeightColumnName, limit, cancellation);

    public double[][] ReadRows(long[] positions) =>
        positions is [] ? [] : RowNumberColumn.ReadRows(Data, Setup.Request.FeatureColumnName, positions, cancellation);

    public void Dispose() => _claim.Dispose();

    /// <summary>Opens a reader that chooses its layout from this shard's rows alone.</summary>
    private BlockReader OpenWithoutLayout() => new(Data, Setup.Request, shardLayout: null, cancellation);

    private LoadedRows Load()
    {
        var rows = new LoadedRows(Source, MemoryBudget.Of(Setup.MemoryBudgetMb).SharedThrough(_claim, isAlwaysShared: true));
        if (Setup.Checksum is { } expected && expected != Source.Checksum.Value)
        {
            throw new InvalidOperationException("Its rows have changed since training began, which showed when it had to be loaded "
                + "again. A name has to give the same rows in the same order, on every silo, until training ends.");
        }

        return rows;
    }
}
