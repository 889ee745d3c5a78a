using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>How the labeled rows of each class lie among the clusters of a solution, in working units.</summary>
/// <param name="Costs">The weighted sum of the dissimilarities of each class's rows to each cluster (classes x clusters).</param>
/// <param name="NearestWeights">The weight of each class's rows that are nearest to each cluster (classes x clusters).</param>
internal sealed record ClassStatistics(Matrix Costs, Matrix NearestWeights)
{
    /// <summary>Sums the statistics in one pass over all the rows of a fit with known labels. Any noise cluster is left out.</summary>
    public static ClassStatistics Compute(Dissimilarities dissimilarities, FitContext context)
    {
        var (classes, clusters) = (context.Settings.Known!.Names.Length, context.Settings.Clusters);
        double[] sums = context.Data.Rows.RunPass(new StatisticsPass(dissimilarities, classes, clusters), context.Runner);
        return new(new(classes, clusters, sums[..(classes * clusters)]), new(classes, clusters, sums[(classes * clusters)..]));
    }

    /// <summary>
    /// Returns the mean of each class's rows (classes x features), and their total weights. Where a class lacks a feature, it gets the mean
    /// of all the rows.
    /// </summary>
    public static (Matrix Means, double[] Weights) ComputeMeans(int classes, RowSet rows, PassRunner runner)
    {
        var means = new WeightedMeans(classes, rows);
        double[] sums = rows.RunPass(new MeansPass(classes, means), runner);
        var fallback = rows.HasMissing ? RowMean.Of(rows, runner).SelectRows(new int[classes]) : new(classes, rows.Dimensions);
        var weights = means.GetWeights(sums);
        return (means.ComputeMeans(sums, fallback), [.. Enumerable.Range(0, classes).Select(k => weights[k].ToArray().Max())]);
    }

    /// <summary>Returns the weight of the labeled rows that are not nearest to the given cluster of their class.</summary>
    public double GetMisplacedWeight(int[] ofClasses) => ofClasses.Select((cluster, k) => GetMisplacedWeight(k, cluster)).Sum();

    /// <summary>Returns the weight of one class's rows that are not nearest to a cluster.</summary>
    public double GetMisplacedWeight(int classIndex, int cluster) =>
        NearestWeights[classIndex].ToArray().Where((_, other) => other != cluster).Sum();

    /// <summary>Returns a cluster for each class, such that the least weight is misplaced. The dissimilarities break any tie.</summary>
    public int[] MatchClasses()
    {
        const double TieBreakingShare = 1e-9;
        double mostWeight = Math.Max(NearestWeights.Values.Max(), double.Epsilon);
        double largestCost = Math.Max(Costs.Values.Max(), double.Epsilon);
        return TransportSolver.Assign(new(Costs.Rows, Costs.Columns, [.. NearestWeights.Values.Zip(
            Costs.Values, (weight, cost) => 1 - (weight / mostWeight) + (TieBreakingShare * (cost / largestCost)))]));
    }

    private sealed class StatisticsPass(Dissimilarities dissimilarities, int classes, int clusters) : Pass, IPortable
    {
        public object?[] Arguments => [dissimilarities, classes, clusters];

        public override int StatisticsLength => 2 * classes * clusters;

        public override int ScratchColumns => dissimilarities.ScratchColumns;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var labels = KnownLabelColumn.GetLabels(block);
            if (!labels.ContainsAnyExcept(0))
                return;

            dissimilarities.Compute<T>(block, scratch);
            ReadOnlySpan<float> distances = scratch.Values, weights = block.Weights.Values;
            for (int i = 0; i < block.Count; i++)
            {
                if (labels[i] == 0)
                    continue;

                int first = ((int)labels[i] - 1) * clusters, nearest = 0;
                for (int c = 0; c < clusters; c++)
                {
                    statistics[first + c] += (double)weights[i] * distances[(c * Panel.Height) + i];
                    nearest = distances[(c * Panel.Height) + i] < distances[(nearest * Panel.Height) + i] ? c : nearest;
                }

                statistics[(classes * clusters) + first + nearest] += weights[i];
            }
        }
    }

    private sealed class MeansPass(int classes, WeightedMeans means) : Pass, IPortable
    {
        public object?[] Arguments => [classes, means];

        public override int StatisticsLength => means.Length;

        public override int ScratchColumns => classes;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var labels = KnownLabelColumn.GetLabels(block);
            var shares = scratch.Slice(0, classes);
            shares.Values.Clear();
            for (int i = 0; i < block.Count; i++)
            {
                if (labels[i] > 0)
                    shares[i, (int)labels[i] - 1] = block.Weights[i, 0];
            }

            means.Add<T>(block, shares, statistics);
        }
    }
}
