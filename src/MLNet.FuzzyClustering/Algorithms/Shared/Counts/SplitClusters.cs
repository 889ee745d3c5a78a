using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Counts;

/// <summary>
/// Merges the clusters that are pieces of one. The competition's strength follows the largest clusters, so the pieces of a smaller one
/// outlast it, and with many rows none of them is small enough to be dropped.
/// </summary>
internal static class SplitClusters
{
    /// <summary>
    /// Merges the likeliest pair for as long as one round Gaussian has a better BIC for its rows than two. Larger groups are tried too,
    /// because no two pieces of a ring around a middle one pass that test.
    /// </summary>
    public static Matrix Merge(Matrix centers, int leastCount, FitContext context)
    {
        while (centers.Rows > leastCount)
        {
            var means = NearestCenterStatistics.MoveToMeans(centers, context.Sample, context.Runner);
            var (cells, all) = (NearestCenterStatistics.Compute(means, context.Sample, context.Runner), Enumerable.Range(0, centers.Rows));

            // The evidence is that of the sample's own rows, however many they stand for.
            double total = all.Sum(cells.Weight);
            double rows = context.Sample.Count < context.Data.Rows.Count ? context.Sample.Count : context.Data.CountRows(total);
            Group[] singles = [.. all.Select(c => Group.Of(c, means, cells))];
            Group? Likeliest(IEnumerable<Group> groups) =>
                groups.MinBy(group => group.GainOfSplit(rows / total)) is { } best && best.GainOfSplit(rows / total) <= 0 ? best : null;

            var merged = Likeliest(all.SelectMany(a => singles.Skip(a + 1).Select(singles[a].With)))
                ?? Likeliest(all.SelectMany(a => Grow(all.OrderBy(b => means.Distance(a, b)).Select(b => singles[b])))
                    .Where(group => group.Cells.Length > 2 && centers.Rows - group.Cells.Length + 1 >= leastCount));
            if (merged is null)
                break;
            centers = Matrix.FromRows([merged.Mean, .. all.Except(merged.Cells).Select(c => singles[c].Mean)]);
        }

        return centers;
    }

    private static IEnumerable<Group> Grow(IEnumerable<Group> parts)
    {
        Group? group = null;
        foreach (var part in parts)
            yield return group = group?.With(part) ?? part;
    }

    /// <param name="Cells">Its parts.</param>
    /// <param name="Mean">That of its rows.</param>
    /// <param name="Size">Their weight.</param>
    /// <param name="Within">Their scatter about the parts' means.</param>
    /// <param name="Between">That of those means about the group's.</param>
    /// <param name="SizeLogs">Σ size * ln size over the parts.</param>
    private sealed record Group(int[] Cells, double[] Mean, double Size, double Within, double Between, double SizeLogs)
    {
        public static Group Of(int cell, Matrix means, NearestCenterStatistics cells)
        {
            double size = cells.Weight(cell);
            return new([cell], [.. means[cell]], size, size * Math.Pow(cells.Radius(cell), 2), 0, size > 0 ? size * Math.Log(size) : 0);
        }

        public Group With(Group other)
        {
            double share = other.Size > 0 ? other.Size / (Size + other.Size) : 0, gap = TensorPrimitives.Distance<double>(Mean, other.Mean);
            double[] mean = new double[Mean.Length];
            TensorPrimitives.Lerp(Mean, other.Mean, share, mean);
            return new(
                [.. Cells, .. other.Cells], mean, Size + other.Size, Within + other.Within,
                Between + other.Between + (Size * share * gap * gap), SizeLogs + other.SizeLogs);
        }

        /// <summary>For each row, the rise in the log likelihood of its hard label if the parts stay apart, less the penalty.</summary>
        public double GainOfSplit(double rowsPerWeight)
        {
            // All but one of the parts are empty.
            if (Between == 0)
                return double.NegativeInfinity;

            double rows = Math.Max(Size * rowsPerWeight, 1), entropy = Math.Log(Size) - (SizeLogs / Size);
            return (Mean.Length / 2.0 * double.LogP1(Between / Within)) - entropy
                - ((Cells.Length - 1) * (Mean.Length + 1) / 2.0 * Math.Log(rows) / rows);
        }
    }
}
