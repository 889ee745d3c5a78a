using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Counts;

/// <summary>
/// Finds groups of rows that have empty space around them, for the trainers that find the count. With many features every row has some
/// membership in every cluster, so competitive agglomeration lets a large cluster absorb others that lie far from it.
/// </summary>
internal static class SeparatedGroups
{
    // Two parts are separated if the distance between their means is at least this many times the sum of their standard deviations along
    // the line between the means. The two halves of a uniform distribution reach 1.73.
    private const double LeastGap = 2.5;

    /// <summary>
    /// Returns the mean, in working units, of each separated group whose total weight is at least <paramref name="leastSize"/>. The sample
    /// is divided into parts, each made of one seed's nearest rows, and parts that are not separated are joined.
    /// </summary>
    public static List<double[]> Find(Matrix seeds, double leastSize, FitContext context)
    {
        var means =
            NearestCenterStatistics.MoveToMeans(FragmentedClusters.Merge(seeds, leastCount: 1, context), context.Sample, context.Runner);
        double[] sums = context.Sample.RunPass(new PairwiseSpreadPass(means), context.Runner);
        double Size(int a) => sums[(a * means.Rows) + a];

        // A few rows can lie close together by chance, so a small part is given at least the pooled standard deviation.
        var (nearestRows, all) = (NearestCenterStatistics.Compute(means, context.Sample, context.Runner), Enumerable.Range(0, means.Rows));
        double pooled = Math.Sqrt(all.Sum(c => Size(c) * Math.Pow(nearestRows.Radius(c), 2)) / all.Sum(Size) / means.Columns);
        double Deviation(int a, int b) =>
            Math.Max(Math.Sqrt(sums[(a * means.Rows) + b] / Size(a)) / (2 * means.Distance(a, b)), Size(a) < leastSize ? pooled : 0);

        List<List<int>> groups = [];
        foreach (int a in all.Where(a => Size(a) > 0))
        {
            var touches = groups.ToLookup(parts => parts.Any(b => means.Distance(a, b) < LeastGap * (Deviation(a, b) + Deviation(b, a))));
            groups = [.. touches[false], [a, .. touches[true].SelectMany(parts => parts)]];
        }

        return [.. groups.Where(parts => parts.Sum(Size) >= leastSize).Select(parts =>
        {
            double[] mean = new double[means.Columns];
            foreach (int part in parts)
                RowMath.AddScaled(mean, Size(part) / parts.Sum(Size), means[part]);
            return mean;
        })];
    }

    /// <summary>
    /// Replaces each center that is the nearest to several groups with the means of those groups. Returns the centers unchanged if there
    /// would then be more than <paramref name="maximumCount"/>.
    /// </summary>
    public static Matrix Restore(Matrix centers, List<double[]> groupMeans, int maximumCount)
    {
        var all = Enumerable.Range(0, centers.Rows);
        var groupsOf = groupMeans.ToLookup(mean => all.MinBy(c => TensorPrimitives.Distance<double>(mean, centers[c])));
        double[][] restored = [.. all.SelectMany(c => groupsOf[c].Count() > 1 ? groupsOf[c] : [centers[c].ToArray()])];
        return restored.Length <= maximumCount ? Matrix.FromRows(restored) : centers;
    }

    /// <summary>
    /// Sums a matrix (centers x centers) whose row a covers the nearest rows of center a. Entry (a, a) is their total weight. Entry (a, b)
    /// is their weighted sum of (d_b − d_a − g²)², where d is a squared distance to a center and g is the distance between the two centers.
    /// The term in parentheses is, up to its sign, 2g times the row's offset from a along the line to b.
    /// </summary>
    private sealed class PairwiseSpreadPass(Matrix means) : Pass
    {
        private readonly PackedPoints _means = new(means);
        private readonly double[] _squaredGaps =
            [.. Enumerable.Range(0, means.Rows * means.Rows).Select(at => Math.Pow(means.Distance(at / means.Rows, at % means.Rows), 2))];

        public override int StatisticsLength => _squaredGaps.Length;

        public override int ScratchColumns => _means.PaddedCount;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            block.ComputeDistances<T, Squared>(_means, scratch);
            for (int i = 0, count = _means.Count; i < block.Count; i++)
            {
                int a = 0;
                for (int b = 1; b < count; b++)
                    a = scratch[i, b] < scratch[i, a] ? b : a;
                for (int b = 0; b < count; b++)
                {
                    double offset = (double)scratch[i, b] - scratch[i, a] - _squaredGaps[(a * count) + b];
                    statistics[(a * count) + b] += block.Weights[i, 0] * (a == b ? 1 : offset * offset);
                }
            }
        }
    }
}
