namespace MLNet.FuzzyClustering.Data;

/// <summary>Compares rows by their values. Every NaN is alike, and so are both zeros.</summary>
internal sealed class SameValues<T> : IEqualityComparer<T[]> where T : IEquatable<T>
{
    public bool Equals(T[]? x, T[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(T[] row)
    {
        var hash = default(HashCode);
        foreach (var value in row)
            hash.Add(value);
        return hash.ToHashCode();
    }
}
