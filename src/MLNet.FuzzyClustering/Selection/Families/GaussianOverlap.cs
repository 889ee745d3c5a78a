namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>
/// Tells whether the Gaussians of a mixture are distinct although they may cross or nest. The overlap of two is the sum over the rows of
/// the product of their memberships.
/// </summary>
internal sealed class GaussianOverlap(SamplePartition partition)
{
    // Two Gaussians are distinct if their overlap is at most this share of the smaller.
    private const double LargestOverlap = 0.15;

    // A Gaussian holds the tails of the others if it is this many times as wide as the next widest, and its overlaps with them sum to more
    // than this share of its size.
    private const double TailSpreadRatio = 1.5, LeastTailOverlap = 0.1;

    public bool AreDistinct(int first, int second) =>
        GetOverlap(first, second) <= LargestOverlap * Math.Min(partition.Sizes[first], partition.Sizes[second]);

    /// <summary>Whether the widest Gaussian only holds the heavy tails of the others, which shows that those are not Gaussian.</summary>
    public bool HasTailCluster(MixtureModel model) =>
        Enumerable.Range(0, model.NumberOfClusters).OrderByDescending(model.GetSpread).ToArray() is [var widest, .. [var next, ..] others]
        && model.GetSpread(widest) > TailSpreadRatio * model.GetSpread(next)
        && others.Sum(other => GetOverlap(widest, other)) > LeastTailOverlap * partition.Sizes[widest];

    private double GetOverlap(int first, int second) =>
        partition.Memberships.Zip(partition.Rows.Counts, (degrees, count) => count * degrees[first] * degrees[second]).Sum();
}
