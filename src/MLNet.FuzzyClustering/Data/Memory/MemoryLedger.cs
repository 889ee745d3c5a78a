namespace MLNet.FuzzyClustering.Data.Memory;

/// <summary>Adds up the memory in which several fits or shards hold their rows, so that they can share one budget.</summary>
internal sealed class MemoryLedger
{
    private long _heldBytes;

    /// <summary>That of the fits in this process.</summary>
    public static MemoryLedger Process { get; } = new();

    public long HeldBytes => Interlocked.Read(ref _heldBytes);

    /// <summary>One holder's entry, which is given up when it is disposed.</summary>
    public sealed class Claim(MemoryLedger ledger) : IDisposable
    {
        private long _bytes;

        public MemoryLedger Ledger => ledger;

        /// <returns>What all the holders then have.</returns>
        public long Set(long bytes) => Interlocked.Add(ref ledger._heldBytes, bytes - Interlocked.Exchange(ref _bytes, bytes));

        public void Dispose() => Set(0);
    }
}
