namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>
/// A view of the features of one row, dense or sparse, as readers pass it to block builders and models. The values that a sparse row leaves
/// out are 0.
/// </summary>
/// <param name="values">The stored values.</param>
/// <param name="indices">The feature index of each stored value, in ascending order. It may be empty for a dense row.</param>
/// <param name="length">The number of features.</param>
internal readonly ref struct FeatureRow(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, int length)
{
    public ReadOnlySpan<double> Values { get; } = values;

    public ReadOnlySpan<int> Indices { get; } = indices;

    public int Length { get; } = length;

    public bool IsDense => Values.Length == Length;

    public static implicit operator FeatureRow(ReadOnlySpan<double> values) => new(values, [], values.Length);

    /// <summary>Returns the feature index of the stored value at a position in <see cref="Values"/>.</summary>
    public int IndexAt(int position) => IsDense ? position : Indices[position];

    /// <summary>Returns a row with the same indices and other values.</summary>
    public FeatureRow With(ReadOnlySpan<double> others) => new(others[..Values.Length], Indices, Length);

    /// <summary>Writes all the features, including the zeros, and returns the part of the destination that holds them.</summary>
    public ReadOnlySpan<double> ToDense(Span<double> destination)
    {
        destination = destination[..Length];
        destination.Clear();
        for (int k = 0; k < Values.Length; k++)
            destination[IndexAt(k)] = Values[k];
        return destination;
    }
}
