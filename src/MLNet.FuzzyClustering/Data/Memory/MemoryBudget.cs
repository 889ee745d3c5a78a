using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Memory;

/// <summary>
/// The memory that a fit may use for its rows. It decides whether rows are held in memory or streamed, and refuses a fit if even the data
/// that cannot be streamed exceeds the available memory.
/// </summary>
/// <param name="Bytes">The most memory that the held rows may take.</param>
/// <param name="AvailableBytes">The memory that the process could still allocate when the budget was created.</param>
/// <param name="RowsAlwaysHeld">
/// Data with up to this many rows is held in memory whatever the budget, because the search for a good start runs on it.
/// </param>
internal sealed record MemoryBudget(long Bytes, long AvailableBytes, long RowsAlwaysHeld = 0)
{
    /// <summary>Whether the budget was derived from the available memory, because the user gave none.</summary>
    private bool IsDefault { get; init; }

    private MemoryLedger.Claim? Claim { get; init; }

    /// <summary>Whether <see cref="Bytes"/> limits the total of all the holders in the ledger, and not only this holder's rows.</summary>
    private bool IsShared { get; init; }

    /// <summary>Creates a budget from the memory that is available now.</summary>
    /// <param name="megabytes">The user's budget, or null for half of the available memory.</param>
    /// <param name="rowsAlwaysHeld">The value of <see cref="RowsAlwaysHeld"/>.</param>
    public static MemoryBudget Of(int? megabytes, long rowsAlwaysHeld = 0)
    {
        // The total respects a container's memory limit and the heap's hard limit. The memory in use may be garbage, so a collection is
        // forced, but only if more than a quarter of the total is in use.
        long total = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, used = GC.GetTotalMemory(forceFullCollection: false);
        long available = Math.Max(total - (used > total / 4 ? GC.GetTotalMemory(forceFullCollection: true) : used), 0);
        return new((long?)megabytes << 20 ?? available / 2, available, rowsAlwaysHeld) { IsDefault = megabytes is null };
    }

    /// <summary>
    /// Returns this budget for one of several holders (fits or shards) that record their memory in the same ledger. Under the default
    /// budget, all the holders together may take half of the memory that is free or that they already hold.
    /// </summary>
    /// <param name="claim">The holder's entry in the ledger.</param>
    /// <param name="isAlwaysShared">
    /// Whether a budget that the user gave also limits all the holders together, and not each one separately.
    /// </param>
    public MemoryBudget SharedThrough(MemoryLedger.Claim claim, bool isAlwaysShared = false) => this with
    {
        Bytes = Bytes + (IsDefault ? claim.Ledger.HeldBytes / 2 : 0),
        Claim = claim,
        IsShared = IsDefault || isAlwaysShared,
    };

    /// <summary>
    /// Claims a total of <paramref name="bytes"/> for the rows read so far, and returns whether they may stay in memory. If not, the claim
    /// is released. A single block is always held, because streaming it would take as much memory.
    /// </summary>
    public bool TryHold(long rows, long bytes)
    {
        long total = Claim?.Set(bytes) ?? bytes;
        if (rows <= Math.Max(RowsAlwaysHeld, Panel.Height) || (IsShared ? total : bytes) <= Bytes)
            return true;
        Claim?.Set(0);
        return false;
    }

    /// <summary>
    /// Throws, before dense blocks are allocated, if the block builder and the rows that must be held would not fit in memory.
    /// </summary>
    /// <param name="column">The name of the feature column.</param>
    /// <param name="dimensions">The number of features.</param>
    /// <param name="sideColumns">The side columns that the rows carry.</param>
    /// <param name="mayStaySparse">Whether the trainer would have kept sparse rows sparse.</param>
    /// <param name="rows">The number of rows that the source is known to have.</param>
    /// <param name="isRowCountExact">Whether the source is known to have no more rows than that.</param>
    public void CheckDense(
        string column, int dimensions, SideColumnLayout[] sideColumns, bool mayStaySparse, long rows, bool isRowCountExact)
    {
        double rowBytes = (sizeof(float) * (double)dimensions) + sideColumns.Sum(side => side.BytesPerRow);
        double BytesNeeded(long count) =>
            (Math.Min(count, RowsAlwaysHeld) * rowBytes) + ((double)dimensions * DenseBlockBuilder.BytesPerFeature);

        // A tenth is left for the source's own buffers, and for the garbage collector.
        if (BytesNeeded(rows) <= 0.9 * AvailableBytes)
            return;

        long held = isRowCountExact ? Math.Min(rows, RowsAlwaysHeld) : RowsAlwaysHeld;
        throw CreateNotEnoughMemoryError(
            $"{(isRowCountExact ? "" : "up to ")}{MessageFormat.Megabytes(BytesNeeded(held))}",
            MessageText.Join(
                $"It has to hold {MessageFormat.Count(held + Panel.Height, "row")} of {Mention.FeatureColumn(column)}, each with all its "
                + $"{MessageFormat.Count(dimensions, "feature")}.",
                "Reduce the features"
                + (mayStaySparse ? "." : ", or if they are mostly zeros use FuzzyCMeans, which by default keeps them sparse.")));
    }

    /// <summary>Throws if the process cannot allocate the given number of bytes, which a later step of training is about to need.</summary>
    public static void Require(double bytes, MessageText reason)
    {
        if (Of(megabytes: null) is var now && bytes > now.AvailableBytes)
            throw now.CreateNotEnoughMemoryError($"about {MessageFormat.Megabytes(bytes)} more", reason);
    }

    private NotEnoughMemoryException CreateNotEnoughMemoryError(string need, MessageText reason) => Errors.Create(
        DiagnosticCode.NotEnoughMemory,
        $"Training needs {need}, whatever MemoryBudgetMb is, and the process has {MessageFormat.Megabytes(AvailableBytes)} left. {reason}",
        text => new NotEnoughMemoryException(text));
}
