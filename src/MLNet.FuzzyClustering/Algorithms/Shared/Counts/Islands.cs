using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Counts;

/// <summary>
/// Groups of rows with clear space around them. With many features every row has some membership in every cluster, so the competition
/// lets a large cluster swallow others that lie far from it.
/// </summary>
internal static class Islands
{
    // Two cells are apart if their means are further apart than this many times the sum of their deviations along the line between
    // them. The halves of an even cloud reach 1.73.
    private const double LeastGap = 2.5;

    /// <summary>The mean of each island that is large enough. The seeds cut the rows into cells, and cells that touch are joined.</summary>
    public static List<double[]> Find(Matrix seeds, double leastSize, FitContext context)
    {
        var means = NearestCenterStatistics.MoveToMeans(SplitClusters.Merge(seeds, leastCount: 1, context), context.Sample, context.Runner);
        double[] sums = context.Runner.Run(new SpreadPass(means), context.Sample);
        double Size(int a) => sums[(a * means.Rows) + a];

        // A few rows can look tight by chance, so a small cell is given at least the usual deviation.
        var (survey, all) = (NearestCenterStatistics.Compute(means, context.Sample, context.Runner), Enumerable.Range(0, means.Rows));
        double usual = Math.Sqrt(all.Sum(c => Size(c) * Math.Pow(survey.Radius(c), 2)) / all.Sum(Size) / means.Columns);
        double Deviation(int a, int b) =>
            Math.Max(Math.Sqrt(sums[(a * means.Rows) + b] / Size(a)) / (2 * means.Distance(a, b)), Size(a) < leastSize ? usual : 0);

        List<List<int>> islands = [];
        foreach (int a in all.Where(a => Size(a) > 0))
        {
            var touches = islands.ToLookup(cells => cells.Any(b => means.Distance(a, b) < LeastGap * (Deviation(a, b) + Deviation(b, a))));
            islands = [.. touches[false], [a, .. touches[true].SelectMany(cells => cells)]];
        }

        return [.. islands.Where(cells => cells.Sum(Size) >= leastSize).Select(cells =>
        {
            double[] mean = new double[means.Columns];
            foreach (int cell in cells)
                RowMath.AddScaled(mean, Size(cell) / cells.Sum(Size), means[cell]);
            return mean;
        })];
    }

    /// <summary>Replaces each center that is the nearest to several islands with their means, if that leaves few enough.</summary>
    public static Matrix Restore(Matrix centers, List<double[]> islands, int mostCount)
    {
        var all = Enumerable.Range(0, centers.Rows);
        var served = islands.ToLookup(mean => all.MinBy(c => TensorPrimitives.Distance<double>(mean, centers[c])));
        double[][] restored = [.. all.SelectMany(c => served[c].Count() > 1 ? served[c] : [centers[c].ToArray()])];
        return restored.Length <= mostCount ? Matrix.FromRows(restored) : centers;
    }

    /// <summary>
    /// Gives a square of sums over the rows of each cell a. At (a, a) it has their weight. At (a, b) it has the squares of
    /// d_b − d_a − g², which is a row's offset along the line to b times twice the distance g to b.
    /// </summary>
    private sealed class SpreadPass(Matrix means) : Pass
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
