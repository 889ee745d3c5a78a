namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>
/// A <see cref="FeatureRow"/> that owns its arrays, so that it can be kept, as the validity indices do, after the column reader has reused
/// its buffers for the next row. Its values are not shifted or scaled. A row that is mostly zeros is stored without them.
/// </summary>
internal sealed class StoredRow(double[] values, int[] indices, int length)
{
    /// <summary>
    /// A row is stored without its zeros if it has at least this many features for each nonzero value, that is, if at most a quarter of its
    /// values are nonzero.
    /// </summary>
    public const int LeastSparsityToDropZeros = 4;

    public FeatureRow Row => new(values, indices, length);

    /// <summary>Copies a row, in sparse form if it has enough zeros and otherwise in dense form.</summary>
    public static StoredRow Of(FeatureRow row)
    {
        int count = 0;
        foreach (double value in row.Values)
            count += value == 0 ? 0 : 1;
        if ((long)count * LeastSparsityToDropZeros <= row.Length)
            return WithoutZeros(row);
        double[] dense = new double[row.Length];
        row.ToDense(dense);
        return new(dense, [], row.Length);
    }

    /// <summary>Copies a row in sparse form, however few zeros it has.</summary>
    public static StoredRow WithoutZeros(FeatureRow row)
    {
        (List<double> values, List<int> indices) = ([], []);
        for (int k = 0; k < row.Values.Length; k++)
        {
            if (row.Values[k] == 0)
                continue;
            values.Add(row.Values[k]);
            indices.Add(row.IndexAt(k));
        }

        return new([.. values], [.. indices], row.Length);
    }

    /// <summary>Returns all the features, including the zeros. The array may be this row's own, and must not be changed.</summary>
    public double[] ToDense()
    {
        if (Row.IsDense)
            return values;
        double[] dense = new double[length];
        Row.ToDense(dense);
        return dense;
    }
}
