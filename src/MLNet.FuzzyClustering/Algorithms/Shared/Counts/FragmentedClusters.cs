using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Counts;

/// <summary>
/// Merges clusters that are fragments of one true cluster, after competitive agglomeration. The strength of the competition is set by the
/// largest clusters, so the fragments of a smaller cluster survive it, and with many rows none of them is small enough to be dropped.
/// </summary>
internal static class FragmentedClusters
{
    /// <summary>
    /// Repeatedly merges the pair of clusters that gains least from staying apart, as long as one spherical Gaussian has a better BIC on
    /// the pair's rows than two. If no pair qualifies, larger groups are tried, because when fragments form a ring around a middle one, no
    /// two of them pass the test. At least <paramref name="leastCount"/> centers remain.
    /// </summary>
    public static Matrix Merge(Matrix centers, int leastCount, FitContext context)
    {
        while (centers.Rows > leastCount)
        {
            var means = NearestCenterStatistics.MoveToMeans(centers, context.Sample, context.Runner);
            var (nearestRows, all) =
                (NearestCenterStatistics.Compute(means, context.Sample, context.Runner), Enumerable.Range(0, centers.Rows));

            // The BIC uses the number of rows in the sample, not the number of rows that the sample represents.
            double total = all.Sum(nearestRows.Weight);
            double rows = context.Sample.Count < context.Data.Rows.Count ? context.Sample.Count : context.Data.EffectiveRowCount(total);
            Group[] singles = [.. all.Select(c => Group.Of(c, means, nearestRows))];
            Group? BestMerge(IEnumerable<Group> groups) =>
                groups.MinBy(group => group.GainOfSplit(rows / total)) is { } best && best.GainOfSplit(rows / total) <= 0 ? best : null;

            var merged = BestMerge(all.SelectMany(a => singles.Skip(a + 1).Select(singles[a].Union)))
                ?? BestMerge(all.SelectMany(a => CumulativeUnions(all.OrderBy(b => means.Distance(a, b)).Select(b => singles[b])))
                    .Where(group => group.Parts.Length > 2 && centers.Rows - group.Parts.Length + 1 >= leastCount));
            if (merged is null)
                break;
            centers = Matrix.FromRows([merged.Mean, .. all.Except(merged.Parts).Select(c => singles[c].Mean)]);
        }

        return centers;
    }

    /// <summary>Returns the first part, then the union of the first two, then that of the first three, and so on.</summary>
    private static IEnumerable<Group> CumulativeUnions(IEnumerable<Group> parts)
    {
        Group? group = null;
        foreach (var part in parts)
            yield return group = group?.Union(part) ?? part;
    }

    /// <summary>A candidate for merging: one or more clusters, called its parts, each made of a center's nearest rows.</summary>
    /// <param name="Parts">The indices of the clusters in the group.</param>
    /// <param name="Mean">The mean of the group's rows, in working units.</param>
    /// <param name="Size">The total weight of the group's rows.</param>
    /// <param name="Within">The weighted sum of squared distances from the rows to the means of their parts.</param>
    /// <param name="Between">The weighted sum of squared distances from the means of the parts to the mean of the group.</param>
    /// <param name="SizeLogs">Σ size * ln size over the parts.</param>
    private sealed record Group(int[] Parts, double[] Mean, double Size, double Within, double Between, double SizeLogs)
    {
        public static Group Of(int cluster, Matrix means, NearestCenterStatistics nearestRows)
        {
            double size = nearestRows.Weight(cluster);
            return new(
                [cluster], [.. means[cluster]], size, size * Math.Pow(nearestRows.Radius(cluster), 2), 0,
                size > 0 ? size * Math.Log(size) : 0);
        }

        public Group Union(Group other)
        {
            double share = other.Size > 0 ? other.Size / (Size + other.Size) : 0, gap = TensorPrimitives.Distance<double>(Mean, other.Mean);
            double[] mean = new double[Mean.Length];
            TensorPrimitives.Lerp(Mean, other.Mean, share, mean);
            return new(
                [.. Parts, .. other.Parts], mean, Size + other.Size, Within + other.Within,
                Between + other.Between + (Size * share * gap * gap), SizeLogs + other.SizeLogs);
        }

        /// <summary>
        /// Returns the gain per row in the classification log-likelihood if the parts stay apart, minus the BIC penalty. A value of 0 or
        /// less favors merging them.
        /// </summary>
        public double GainOfSplit(double rowsPerWeight)
        {
            // All but one of the parts are empty.
            if (Between == 0)
                return double.NegativeInfinity;

            double rows = Math.Max(Size * rowsPerWeight, 1), entropy = Math.Log(Size) - (SizeLogs / Size);
            return (Mean.Length / 2.0 * double.LogP1(Between / Within)) - entropy
                - ((Parts.Length - 1) * (Mean.Length + 1) / 2.0 * Math.Log(rows) / rows);
        }
    }
}
