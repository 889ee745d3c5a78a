namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>One row, given whole or by some of its values. Those that a sparse row leaves out are 0.</summary>
/// <param name="values">The values that are given.</param>
/// <param name="indices">Their places, rising. A row that gives every value need not have them.</param>
/// <param name="length">The number of features.</param>
internal readonly ref struct FeatureRow(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, int length)
{
    public ReadOnlySpan<double> Values { get; } = values;

    public ReadOnlySpan<int> Indices { get; } = indices;

    public int Length { get; } = length;

    public bool IsDense => Values.Length == Length;

    public static implicit operator FeatureRow(ReadOnlySpan<double> values) => new(values, [], values.Length);

    public int IndexAt(int position) => IsDense ? position : Indices[position];

    /// <summary>A row with other values in the same places.</summary>
    public FeatureRow With(ReadOnlySpan<double> others) => new(others[..Values.Length], Indices, Length);

    /// <summary>Writes every value, and gives the part of the destination that holds them.</summary>
    public ReadOnlySpan<double> ToDense(Span<double> destination)
    {
        destination = destination[..Length];
        destination.Clear();
        for (int k = 0; k < Values.Length; k++)
            destination[IndexAt(k)] = Values[k];
        return destination;
    }
}
