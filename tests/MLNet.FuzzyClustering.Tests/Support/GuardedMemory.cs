using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>
/// Memory that touches an inaccessible page, so that a kernel which reads or writes one value too far ends the process. The page lies
/// inside a pinned array, because a panel has to be in one. The collector never looks at the contents of such an array.
/// </summary>
/// <param name="isGuardAfter">Whether the page follows the memory. Otherwise it comes before.</param>
internal sealed class GuardedMemory(bool isGuardAfter) : IDisposable
{
    private static readonly int PageBytes = Environment.SystemPageSize;

    private readonly List<(float[] Storage, nint Page)> _guards = [];

    /// <summary>A panel of zeros.</summary>
    public Panel Panel(int columns)
    {
        var (storage, start) = Allocate(columns * FuzzyClustering.Numerics.Simd.Panel.Height);
        return CreatePanel(storage, start, columns);
    }

    public Panel Copy(Panel panel)
    {
        var copy = Panel(panel.Columns);
        panel.Values.CopyTo(copy.Values);
        return copy;
    }

    /// <summary>A span of zeros, of a type that is a multiple of 4 bytes long.</summary>
    public Span<T> Span<T>(int length) where T : struct
    {
        int floats = length * Unsafe.SizeOf<T>() / sizeof(float);
        var (storage, start) = Allocate(floats);
        return MemoryMarshal.Cast<float, T>(storage.AsSpan(start, floats));
    }

    public Span<T> Copy<T>(ReadOnlySpan<T> values) where T : struct
    {
        var copy = Span<T>(values.Length);
        values.CopyTo(copy);
        return copy;
    }

    public void Dispose()
    {
        _guards.ForEach(guard => Protect(guard.Page, isAccessible: true));
        _guards.Clear();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern Panel CreatePanel(float[] storage, int start, int columns);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int ProtectOnUnix(nint address, nint bytes, int protection);

    [DllImport("kernel32", EntryPoint = "VirtualProtect")]
    private static extern int ProtectOnWindows(nint address, nint bytes, int protection, out int previous);

    private static void Protect(nint page, bool isAccessible) => Assert.True(OperatingSystem.IsWindows()
        ? ProtectOnWindows(page, PageBytes, isAccessible ? 4 : 1, out _) != 0
        : ProtectOnUnix(page, PageBytes, isAccessible ? 3 : 0) == 0);

    private (float[] Storage, int Start) Allocate(int length)
    {
        int pageLength = PageBytes / sizeof(float);
        float[] storage = GC.AllocateArray<float>(length + (2 * pageLength), pinned: true);
        nint first = Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0), earliest = first + (isGuardAfter ? length * sizeof(float) : 0);
        nint page = (earliest + PageBytes - 1) / PageBytes * PageBytes;
        Protect(page, isAccessible: false);
        _guards.Add((storage, page));
        int guardStart = (int)(page - first) / sizeof(float);
        return (storage, isGuardAfter ? guardStart - length : guardStart + pageLength);
    }
}
