using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Prefetches the memory that follows a panel, a little at each step of a kernel. Panels are allocated one after another, so that memory is
/// nearly always the next block of rows, which then reaches the cache while this block is processed.
/// </summary>
/// <remarks>
/// The processor's own prefetcher does not predict a kernel's strided reads. The address is only a hint and is never dereferenced, so a
/// wrong one does no harm.
/// </remarks>
internal readonly unsafe struct ReadAhead(nint address, nint step)
{
    /// <summary>
    /// Starts at the end of a panel, with a step size that covers the panel's own size in <paramref name="stepsPerColumn"/> steps for each
    /// of its columns.
    /// </summary>
    public static ReadAhead After(Panel panel, nint stepsPerColumn)
    {
        const int ColumnBytes = Panel.Height * sizeof(float);
        nint end = (nint)Unsafe.AsPointer(ref panel.First) + ((nint)panel.Columns * ColumnBytes);
        return new(end, (ColumnBytes + stepsPerColumn - 1) / Math.Max(stepsPerColumn, 1));
    }

    /// <summary>Prefetches the current address, and returns the position one step further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadAhead Fetch()
    {
        if (Sse.IsSupported)
            Sse.Prefetch1((void*)address);
        return Skip(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadAhead Skip(nint steps) => new(address + (steps * step), step);
}
