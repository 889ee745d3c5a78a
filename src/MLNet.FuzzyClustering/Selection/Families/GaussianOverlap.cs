namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>
/// Tells whether the Gaussians of a mixture are distinct although they may cross or nest. The overlap of two is the sum over the rows of
/// the product of their memberships.
/// </summary>
/// <param name="rows">The rows.</param>
/// <param name="memberships">Their memberships.</param>
/// <param name="sizes">The number of observations in each cluster.</param>
internal sealed class GaussianOverlap(JudgedRows rows, float[][] memberships, double[] sizes)
{
    // Two Gaussians are distinct if their overlap is at most this share of the smaller.
    private const double LargestOverlap = 0.15;

    // A Gaussian holds the tails of the others if it is this many times as wide as any, and its overlaps exceed this share of it.
    private const double TailSpreadRatio = 1.5, LeastTailOverlap = 0.1;

    public bool AreDistinct(int first, int second) => GetOverlap(first, second) <= LargestOverlap * Math.Min(sizes[first], sizes[second]);

    /// <summary>Whether the widest Gaussian only holds the heavy tails of the others, which are then no Gaussians.</summary>
    public bool HasTailCluster(MixtureModel model) =>
        Enumerable.Range(0, sizes.Length).OrderByDescending(model.GetSpread).ToArray() is [var widest, .. [var next, ..] others]
        && model.GetSpread(widest) > TailSpreadRatio * model.GetSpread(next)
        && others.Sum(other => GetOverlap(widest, other)) > LeastTailOverlap * sizes[widest];

    private double GetOverlap(int first, int second) =>
        memberships.Zip(rows.Counts, (degrees, count) => count * degrees[first] * degrees[second]).Sum();
}
