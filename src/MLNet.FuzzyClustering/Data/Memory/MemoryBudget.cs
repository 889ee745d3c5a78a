using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Memory;

/// <summary>Decides when rows are streamed, and refuses a fit if what it has to hold in any case exceeds the memory.</summary>
/// <param name="Bytes">The most that the rows may be held in.</param>
/// <param name="AvailableBytes">What the process can still allocate.</param>
/// <param name="RowsHeldAnyway">Data of up to this many rows is held whatever the budget, since the search runs on it.</param>
internal sealed record MemoryBudget(long Bytes, long AvailableBytes, long RowsHeldAnyway = 0)
{
    private bool IsDefault { get; init; }

    private MemoryLedger.Claim? Claim { get; init; }

    private bool CountsOthers { get; init; }

    /// <param name="megabytes">Null for half of what is available.</param>
    /// <param name="rowsHeldAnyway">As in <see cref="RowsHeldAnyway"/>.</param>
    public static MemoryBudget Of(int? megabytes, long rowsHeldAnyway = 0)
    {
        // The total follows a container's limit and the heap's. What is in use may be garbage, which is collected only if that matters.
        long total = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, used = GC.GetTotalMemory(forceFullCollection: false);
        long available = Math.Max(total - (used > total / 4 ? GC.GetTotalMemory(forceFullCollection: true) : used), 0);
        return new((long?)megabytes << 20 ?? available / 2, available, rowsHeldAnyway) { IsDefault = megabytes is null };
    }

    /// <summary>This budget for one holder of a ledger. By default all may together take half of what is free or already theirs.</summary>
    /// <param name="claim">Takes note of what the holder has.</param>
    /// <param name="isAlwaysShared">Whether a budget that the user gave is for all the holders too.</param>
    public MemoryBudget SharedThrough(MemoryLedger.Claim claim, bool isAlwaysShared = false) => this with
    {
        Bytes = Bytes + (IsDefault ? claim.Ledger.HeldBytes / 2 : 0),
        Claim = claim,
        CountsOthers = IsDefault || isAlwaysShared,
    };

    /// <summary>Claims so many bytes in all, or else gives up the claim. One block is always held: streaming would take as much.</summary>
    public bool TryHold(long rows, long bytes)
    {
        long total = Claim?.Set(bytes) ?? bytes;
        if (rows <= Math.Max(RowsHeldAnyway, Panel.Height) || (CountsOthers ? total : bytes) <= Bytes)
            return true;
        Claim?.Set(0);
        return false;
    }

    /// <summary>Checks dense rows before they are allocated.</summary>
    /// <param name="column">The name of the feature column.</param>
    /// <param name="dimensions">Its size.</param>
    /// <param name="sideColumns">The side columns that the rows carry.</param>
    /// <param name="mayStaySparse">Whether the trainer would have kept sparse rows sparse.</param>
    /// <param name="rows">The number of rows that the source is known to have.</param>
    /// <param name="areAll">Whether it has no more than those.</param>
    public void CheckDense(string column, int dimensions, SideColumnLayout[] sideColumns, bool mayStaySparse, long rows, bool areAll)
    {
        double rowBytes = (sizeof(float) * (double)dimensions) + sideColumns.Sum(side => side.BytesPerRow);
        double Need(long count) => (Math.Min(count, RowsHeldAnyway) * rowBytes) + ((double)dimensions * DenseBlockBuilder.BytesPerFeature);

        // A tenth is left for the source's own buffers, and for the collector.
        if (Need(rows) <= 0.9 * AvailableBytes)
            return;

        long held = areAll ? Math.Min(rows, RowsHeldAnyway) : RowsHeldAnyway;
        throw TooLittle(
            $"{(areAll ? "" : "up to ")}{MessageFormat.Megabytes(Need(held))}",
            MessageText.Join(
                $"It has to hold {MessageFormat.Count(held + Panel.Height, "row")} of {Mention.FeatureColumn(column)}, each with all its "
                + $"{MessageFormat.Count(dimensions, "feature")}.",
                "Reduce the features"
                + (mayStaySparse ? "." : ", or if they are mostly zeros use FuzzyCMeans, which by default keeps them sparse.")));
    }

    /// <summary>Checks memory that a later step of training is about to take.</summary>
    public static void Require(double bytes, MessageText reason)
    {
        if (Of(megabytes: null) is var now && bytes > now.AvailableBytes)
            throw now.TooLittle($"about {MessageFormat.Megabytes(bytes)} more", reason);
    }

    private NotEnoughMemoryException TooLittle(string need, MessageText reason) => Errors.Create(
        DiagnosticCode.NotEnoughMemory,
        $"Training needs {need}, whatever MemoryBudgetMb is, and the process has {MessageFormat.Megabytes(AvailableBytes)} left. {reason}",
        text => new NotEnoughMemoryException(text));
}
