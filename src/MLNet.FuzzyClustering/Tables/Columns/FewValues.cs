using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>
/// Counts a small number of distinct doubles, in a hash table with open addressing. Every cell of a discrete column comes here, and a
/// <see cref="Dictionary{TKey, TValue}"/> would take several times as long.
/// </summary>
/// <param name="capacity">The most distinct values that it holds.</param>
internal sealed class FewValues(int capacity)
{
    // An entry with no rows is free. The length is a power of two, and several times the count, so that few searches go on.
    private (double Value, Tally Rows)[] _entries = new (double, Tally)[16];

    public int Count { get; private set; }

    /// <summary>The values with their rows, in ascending order.</summary>
    public IEnumerable<(double Value, Tally Rows)> Items => _entries.Where(entry => entry.Rows.Rows > 0).OrderBy(entry => entry.Value);

    /// <summary>
    /// Counts a finite value that is not negative zero. Returns false, and counts nothing, if it is new and there is no room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(double value, Tally rows)
    {
        ref var entry = ref Find(value);
        if (entry.Rows.Rows == 0)
            return TryInsert(value, rows);
        entry.Rows += rows;
        return true;
    }

    /// <summary>Returns the entry that has a value, or else the free one in which it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (double Value, Tally Rows) Find(double value)
    {
        // Small whole numbers differ only in their top bits, so those are folded down before the multiplication spreads them.
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        var entries = _entries;
        int index = (int)(((bits ^ (bits >> 44)) * 0x9E3779B97F4A7C15) >> 54) & (entries.Length - 1);
        while (entries[index].Value != value && entries[index].Rows.Rows > 0)
            index = (index + 1) & (entries.Length - 1);
        return ref entries[index];
    }

    private bool TryInsert(double value, Tally rows)
    {
        if (Count == capacity)
            return false;
        Find(value) = (value, rows);
        if (4 * ++Count > _entries.Length && 2 * capacity > _entries.Length)
        {
            var old = _entries;
            _entries = new (double, Tally)[2 * old.Length];
            foreach (var entry in old.Where(entry => entry.Rows.Rows > 0))
                Find(entry.Value) = entry;
        }

        return true;
    }
}
