using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// Asks the processor, a little at a time, for the memory after a panel. Panels are allocated one after another, so that is
/// nearly always the next block of rows, and it arrives while this one is worked on.
/// </summary>
/// <remarks>
/// The processor does not foresee a kernel's strided reads by itself. The address is only a hint and is never read from, so a
/// wrong one does no harm.
/// </remarks>
internal readonly unsafe struct ReadAhead(nint address, nint step)
{
    /// <summary>Covers as much memory as the panel takes, in the given number of steps for each of its columns.</summary>
    public static ReadAhead After(Panel panel, nint stepsPerColumn)
    {
        const int ColumnBytes = Panel.Height * sizeof(float);
        nint end = (nint)Unsafe.AsPointer(ref panel.First) + ((nint)panel.Columns * ColumnBytes);
        return new(end, (ColumnBytes + stepsPerColumn - 1) / Math.Max(stepsPerColumn, 1));
    }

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
