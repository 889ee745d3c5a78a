namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>Compares rows by their values, for finding distinct rows. All NaNs are equal, and so are +0 and −0.</summary>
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
