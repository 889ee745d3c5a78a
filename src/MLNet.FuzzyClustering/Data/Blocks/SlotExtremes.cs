using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>One of the outermost values of a feature.</summary>
/// <param name="Value">As the source gives it. Infinite if the feature has too few distinct values.</param>
/// <param name="Rows">How many rows have it.</param>
/// <param name="Slot">Where it was first met.</param>
internal readonly record struct Extreme(double Value, long Rows, int Slot);

/// <summary>
/// The few greatest and least distinct values of each feature, and how often each occurs. Sparse rows can have a million features,
/// so theirs are pooled as one.
/// </summary>
/// <param name="isPooled">Whether there is one list for all features.</param>
/// <param name="values">For each feature its greatest values, and then the greatest of its negated values, in falling order.</param>
/// <param name="rows">The occurrences of each of those.</param>
/// <param name="slots">The slot of each.</param>
internal sealed class SlotExtremes(bool isPooled, double[] values, long[] rows, int[] slots) : IPortable
{
    /// <summary>The values that are kept at each end.</summary>
    public const int Depth = 4;

    public object?[] Arguments => [isPooled, values, rows, slots];

    public bool IsPooled => isPooled;

    /// <summary>The number of features, or 1 if they are pooled.</summary>
    public int Count => values.Length / (2 * Depth);

    public static SlotExtremes Create(int dimensions, bool isPooled)
    {
        int length = 2 * Depth * (isPooled ? 1 : dimensions);
        var extremes = new SlotExtremes(
            isPooled, [.. Enumerable.Repeat(double.NegativeInfinity, length)], new long[length], new int[length]);

        // The zeros that sparse rows leave out.
        if (isPooled)
            extremes.Add(slot: 0, [0]);
        return extremes;
    }

    /// <param name="feature">Below <see cref="Count"/>.</param>
    /// <param name="rank">From 0, for the greatest.</param>
    public Extreme Greatest(int feature, int rank) => At((2 * Depth * feature) + rank, sign: 1);

    /// <summary>Likewise from the least.</summary>
    public Extreme Least(int feature, int rank) => At((2 * Depth * feature) + Depth + rank, sign: -1);

    /// <summary>Takes in values of one feature. NaN is passed over.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Add(int slot, ReadOnlySpan<double> column)
    {
        int upper = isPooled ? 0 : 2 * Depth * slot, lower = upper + Depth;
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(column);
        for (int v = 0; v < vectors.Length; v++)
        {
            var isOutside = Vector.GreaterThanOrEqual(vectors[v], Vector.Create(values[lower - 1]))
                | Vector.GreaterThanOrEqual(-vectors[v], Vector.Create(values[lower + Depth - 1]));
            if (isOutside != Vector<long>.Zero)
                AddEach(upper, slot, column.Slice(v * Vector<double>.Count, Vector<double>.Count));
        }

        AddEach(upper, slot, column[(vectors.Length * Vector<double>.Count)..]);
    }

    /// <summary>Takes in a sparse row. A value counts once, in however many slots the row has it.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void AddPooled(FeatureRow row)
    {
        for (int k = 0; k < row.Values.Length; k++)
        {
            double value = row.Values[k];
            if ((value >= values[Depth - 1] || -value >= values[^1]) && !row.Values[..k].Contains(value))
                AddEach(upper: 0, row.Indices[k], row.Values.Slice(k, 1));
        }
    }

    /// <summary>The extremes of these rows and of others with the same layout.</summary>
    public SlotExtremes Plus(SlotExtremes? other)
    {
        var sum = new SlotExtremes(isPooled, [.. values], [.. rows], [.. slots]);
        for (int at = 0; at < values.Length && other is not null; at++)
            sum.Insert(at / Depth * Depth, other.At(at, sign: 1));
        return sum;
    }

    private Extreme At(int index, int sign) => new(sign * values[index], rows[index], slots[index]);

    [MethodImpl(VectorKernel.HotLoop)]
    private void AddEach(int upper, int slot, ReadOnlySpan<double> column)
    {
        foreach (double value in column)
        {
            Insert(upper, new(value, 1, slot));
            Insert(upper + Depth, new(-value, 1, slot));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(int first, Extreme extreme)
    {
        int last = first + Depth - 1, at = first;
        if (!(extreme.Value >= values[last]))
            return;
        while (values[at] > extreme.Value)
            at++;
        if (values[at] == extreme.Value)
        {
            rows[at] += extreme.Rows;
            return;
        }

        for (int k = last; k > at; k--)
            (values[k], rows[k], slots[k]) = (values[k - 1], rows[k - 1], slots[k - 1]);
        (values[at], rows[at], slots[at]) = extreme;
    }
}
