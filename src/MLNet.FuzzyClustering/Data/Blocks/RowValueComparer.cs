namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>Compares rows by their values. Every NaN is alike, and so are both zeros.</summary>
internal sealed class RowValueComparer : IEqualityComparer<double[]>
{
    public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(double[] row)
    {
        var hash = default(HashCode);
        foreach (double value in row)
            hash.Add(value);
        return hash.ToHashCode();
    }
}
