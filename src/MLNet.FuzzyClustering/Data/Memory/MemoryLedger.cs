namespace MLNet.FuzzyClustering.Data.Memory;

/// <summary>Adds up the memory in which several fits or shards hold their rows, so that they can share one budget.</summary>
internal sealed class MemoryLedger
{
    private long _heldBytes;

    /// <summary>The ledger that the fits in this process share.</summary>
    public static MemoryLedger Process { get; } = new();

    public long HeldBytes => Interlocked.Read(ref _heldBytes);

    /// <summary>The entry of one holder (a fit or a shard) in the ledger. Disposing it releases the bytes that it has claimed.</summary>
    public sealed class Claim(MemoryLedger ledger) : IDisposable
    {
        private long _bytes;

        public MemoryLedger Ledger => ledger;

        /// <summary>Replaces this holder's claim, and returns the new total of all the holders.</summary>
        public long Set(long bytes) => Interlocked.Add(ref ledger._heldBytes, bytes - Interlocked.Exchange(ref _bytes, bytes));

        public void Dispose() => Set(0);
    }
}
