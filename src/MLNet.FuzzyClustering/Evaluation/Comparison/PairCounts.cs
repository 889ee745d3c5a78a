using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// The counts a, b, c and d from which the Rand family of indices is computed: the pairs of rows that are in the same cluster in both
/// partitions, only in the first, only in the second, and in neither. Doubles count them exactly for up to 134 million rows.
/// </summary>
internal readonly record struct PairCounts(double Both, double FirstOnly, double SecondOnly, double Neither)
{
    public double Total => Both + FirstOnly + SecondOnly + Neither;

    /// <summary>
    /// The adjusted Rand index. As in scikit-learn, it is 1 if the partitions agree on every pair, even where the formula gives 0/0.
    /// </summary>
    public double AdjustedRand
    {
        get
        {
            var (a, b, c, d) = this * (1 / Total);
            return b == 0 && c == 0 ? 1 : 2 * ((a * d) - (b * c)) / (((a + b) * (b + d)) + ((a + c) * (c + d)));
        }
    }

    public static PairCounts operator +(PairCounts x, PairCounts y) =>
        new(x.Both + y.Both, x.FirstOnly + y.FirstOnly, x.SecondOnly + y.SecondOnly, x.Neither + y.Neither);

    public static PairCounts operator *(PairCounts x, double factor) =>
        new(x.Both * factor, x.FirstOnly * factor, x.SecondOnly * factor, x.Neither * factor);

    /// <summary>
    /// Stores the Rand, adjusted Rand, Jaccard, Fowlkes-Mallows and Hubert gamma indices, each under <paramref name="prefix"/> followed by
    /// the name of its property.
    /// </summary>
    public void SetIndices(IndexValues values, string prefix)
    {
        var (a, b, c, d) = this * (1 / Total);
        string? whyNoPairs = Total == 0 ? "There is no pair of rows with memberships to compare." : null;
        string? whyNoneTogether = a + b == 0 || a + c == 0 ? "A partition puts no two rows in one cluster." : null;
        string? whyNoneApart = c + d == 0 || b + d == 0 ? "A partition puts all rows in one cluster." : null;
        double adjusted = AdjustedRand;

        values.Set(prefix + nameof(PartitionComparison.RandIndex), whyNoPairs, () => (a + d) / (a + b + c + d));
        values.Set(prefix + nameof(PartitionComparison.AdjustedRandIndex), whyNoPairs, () => adjusted);
        values.Set(
            prefix + nameof(PartitionComparison.Jaccard), whyNoPairs ?? (a + b + c == 0 ? whyNoneTogether : null), () => a / (a + b + c));
        values.Set(
            prefix + nameof(PartitionComparison.FowlkesMallows), whyNoPairs ?? whyNoneTogether, () => a / Math.Sqrt((a + b) * (a + c)));
        values.Set(
            prefix + nameof(PartitionComparison.HubertGamma), whyNoPairs ?? whyNoneTogether ?? whyNoneApart,
            () => ((a * d) - (b * c)) / Math.Sqrt((a + b) * (c + d) * ((a + c) * (b + d))));
    }
}
