using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>One of the largest or smallest distinct values of a feature.</summary>
/// <param name="Value">The value, in the user's units. It is infinite if the feature has too few distinct values to fill this rank.</param>
/// <param name="Rows">The number of rows that have the value.</param>
/// <param name="Slot">The slot in which the value was first seen.</param>
internal readonly record struct Extreme(double Value, long Rows, int Slot);

/// <summary>
/// The few largest and smallest distinct values of each feature, and how often each occurs. They are collected in the first reading, in
/// order to detect fill values (codes for missing data, such as −999). Sparse rows can have a million features, so all their features are
/// pooled and treated as one.
/// </summary>
/// <param name="isPooled">Whether there is one list for all features.</param>
/// <param name="values">
/// Features x 2 x <see cref="ValuesPerEnd"/>: each feature's largest values, and then the largest of its negated values. Each list is in
/// descending order.
/// </param>
/// <param name="rows">The number of rows that have each of those values.</param>
/// <param name="slots">The slot in which each of those values was first seen.</param>
internal sealed class SlotExtremes(bool isPooled, double[] values, long[] rows, int[] slots) : IPortable
{
    /// <summary>The number of distinct values that are kept at each end of a feature's range.</summary>
    public const int ValuesPerEnd = 4;

    public object?[] Arguments => [isPooled, values, rows, slots];

    public bool IsPooled => isPooled;

    /// <summary>The number of features, or 1 if they are pooled.</summary>
    public int Count => values.Length / (2 * ValuesPerEnd);

    public static SlotExtremes Create(int dimensions, bool isPooled)
    {
        int length = 2 * ValuesPerEnd * (isPooled ? 1 : dimensions);
        var extremes = new SlotExtremes(
            isPooled, [.. Enumerable.Repeat(double.NegativeInfinity, length)], new long[length], new int[length]);

        // Sparse rows leave out their zeros, so 0 is recorded here as one of the values.
        if (isPooled)
            extremes.Add(slot: 0, [0]);
        return extremes;
    }

    /// <summary>
    /// Returns one of a feature's largest values. Rank 0 is the largest, and the feature must be below <see cref="Count"/>.
    /// </summary>
    public Extreme Greatest(int feature, int rank) => At((2 * ValuesPerEnd * feature) + rank, sign: 1);

    /// <summary>
    /// Returns one of a feature's smallest values. Rank 0 is the smallest, and the feature must be below <see cref="Count"/>.
    /// </summary>
    public Extreme Least(int feature, int rank) => At((2 * ValuesPerEnd * feature) + ValuesPerEnd + rank, sign: -1);

    /// <summary>Records some values of one feature. NaN is ignored.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Add(int slot, ReadOnlySpan<double> column)
    {
        int upperStart = isPooled ? 0 : 2 * ValuesPerEnd * slot, lowerStart = upperStart + ValuesPerEnd;
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(column);
        for (int v = 0; v < vectors.Length; v++)
        {
            var isOutside = Vector.GreaterThanOrEqual(vectors[v], Vector.Create(values[lowerStart - 1]))
                | Vector.GreaterThanOrEqual(-vectors[v], Vector.Create(values[lowerStart + ValuesPerEnd - 1]));
            if (isOutside != Vector<long>.Zero)
                AddEach(upperStart, slot, column.Slice(v * Vector<double>.Count, Vector<double>.Count));
        }

        AddEach(upperStart, slot, column[(vectors.Length * Vector<double>.Count)..]);
    }

    /// <summary>Records the values of a sparse row. A value counts once, even if the row has it in several slots.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void AddPooled(FeatureRow row)
    {
        for (int k = 0; k < row.Values.Length; k++)
        {
            double value = row.Values[k];
            if ((value >= values[ValuesPerEnd - 1] || -value >= values[^1]) && !row.Values[..k].Contains(value))
                AddEach(upperStart: 0, row.Indices[k], row.Values.Slice(k, 1));
        }
    }

    /// <summary>Returns the combined extremes of these rows and of other rows with the same layout.</summary>
    public SlotExtremes Plus(SlotExtremes? other)
    {
        var sum = new SlotExtremes(isPooled, [.. values], [.. rows], [.. slots]);
        for (int at = 0; at < values.Length && other is not null; at++)
            sum.Insert(at / ValuesPerEnd * ValuesPerEnd, other.At(at, sign: 1));
        return sum;
    }

    private Extreme At(int index, int sign) => new(sign * values[index], rows[index], slots[index]);

    /// <summary>Offers each value to both lists of the feature whose largest values begin at <paramref name="upperStart"/>.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void AddEach(int upperStart, int slot, ReadOnlySpan<double> column)
    {
        foreach (double value in column)
        {
            Insert(upperStart, new(value, 1, slot));
            Insert(upperStart + ValuesPerEnd, new(-value, 1, slot));
        }
    }

    /// <summary>
    /// Inserts a value into the descending list that begins at <paramref name="first"/>, or adds to its count if it is already there. A
    /// value that is too small for the list, or is NaN, is ignored.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(int first, Extreme extreme)
    {
        int last = first + ValuesPerEnd - 1, at = first;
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
