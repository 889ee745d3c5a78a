namespace MLNet.FuzzyClustering.Numerics;

/// <summary>
/// Points in the order in which <see cref="PanelDistances"/> reads them: in groups of <see cref="GroupSize"/>, and within a
/// group coordinate by coordinate.
/// </summary>
internal sealed class PackedPoints
{
    public const int GroupSize = 4;

    /// <param name="points">One point in each row.</param>
    public PackedPoints(Matrix points)
    {
        Count = points.Rows;
        Dimensions = points.Columns;
        PaddedCount = Pad(Count);
        Values = new float[checked(PaddedCount * Dimensions)];
        for (int i = 0; i < Count; i++)
        {
            int first = ((i - (i % GroupSize)) * Dimensions) + (i % GroupSize);
            ReadOnlySpan<double> point = points[i];
            for (int j = 0; j < point.Length; j++)
                Values[first + (j * GroupSize)] = (float)point[j];
        }
    }

    public int Count { get; }

    public int Dimensions { get; }

    /// <summary>The count in whole groups: the number of columns that their distances need.</summary>
    public int PaddedCount { get; }

    public float[] Values { get; }

    public static int Pad(int count) => (count + GroupSize - 1) / GroupSize * GroupSize;
}
