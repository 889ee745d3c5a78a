using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>
/// A table of <see cref="Height"/> rows, stored column by column, so that the lanes of a vector are rows and a table of any
/// width vectorizes. It holds the features of a block of rows, or their distances to each center.
/// </summary>
internal readonly struct Panel
{
    /// <summary>
    /// The number of rows in every panel. It is a multiple of <see cref="RowStep"/>, but not a power of two, because that would map every
    /// column to the same few cache sets.
    /// </summary>
    public const int Height = 320;

    /// <summary>Kernels process rows in multiples of this number, which is the number of lanes in two of the widest vectors.</summary>
    public const int RowStep = 32;

    /// <summary>The number of extra floats to allocate so that a buffer can be aligned to a cache line.</summary>
    public const int AlignmentSlack = CacheLineBytes / sizeof(float);

    private const int CacheLineBytes = 64;

    private readonly float[] _storage;
    private readonly int _start;

    private Panel(float[] storage, int start, int columns) => (_storage, _start, Columns) = (storage, start, columns);

    public int Columns { get; }

    public Span<float> Values => _storage.AsSpan(_start, Columns * Height);

    /// <summary>A reference to the first value, for kernels that have checked their shapes and then index without bounds checks.</summary>
    public ref float First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _storage[_start];
    }

    public ref float this[int row, int column] => ref Column(column)[row];

    /// <summary>Allocates a pinned panel of zeros that starts on a cache line, so that no vector load straddles two lines.</summary>
    public static Panel Aligned(int columns)
    {
        var storage = GC.AllocateArray<float>(checked((columns * Height) + AlignmentSlack), pinned: true);
        int start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLineBytes - 1)) / sizeof(float);
        return new(storage, start, columns);
    }

    /// <summary>Returns the rest of a stack-allocated buffer from its first cache line boundary on.</summary>
    public static unsafe Span<float> Align(Span<float> buffer) =>
        buffer[((int)(-(nint)Unsafe.AsPointer(ref buffer[0]) & (CacheLineBytes - 1)) / sizeof(float))..];

    /// <summary>
    /// Allocates a panel of zeros that is neither aligned nor pinned. It is cheaper to garbage-collect than an aligned one, which suits
    /// short-lived use, but it stays valid for as long as it is referenced.
    /// </summary>
    public static Panel Unaligned(int columns) => new(new float[checked(columns * Height)], 0, columns);

    /// <summary>Rounds a number of rows up to a multiple of <see cref="RowStep"/>, which is the number that a kernel runs on.</summary>
    public static int PaddedRows(int count) => (count + RowStep - 1) / RowStep * RowStep;

    public Span<float> Column(int column) => Values.Slice(column * Height, Height);

    /// <summary>A view of some adjacent columns.</summary>
    public Panel Slice(int first, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)first + (ulong)(uint)columns, (ulong)Columns);
        return new(_storage, _start + (first * Height), columns);
    }

    /// <summary>
    /// Throws unless the columns agree and the number of rows is a multiple of <see cref="RowStep"/> that fits a panel. A kernel calls this
    /// before it reads and writes without bounds checks.
    /// </summary>
    public static void CheckShapes(int rows, bool columnsAgree)
    {
        if (!columnsAgree || (uint)rows > Height || rows % RowStep != 0)
            throw new ArgumentException("The shapes of a kernel's arguments do not agree.");
    }
}
