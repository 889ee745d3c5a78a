using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>The E-step of Quost and Denœux (2010), all in doubles, with as many rows at a time as a vector has lanes.</summary>
/// <remarks>
/// The statistics are three sums for each feature and cluster, then each cluster's weight, and then those of a membership rule, with
/// −2 ln L as the objective. The sums are in deviations from the cluster's mean, where they do not cancel.
/// </remarks>
internal sealed class TrapezoidPass(ImpreciseMixture mixture) : Pass, IPortable
{
    /// <summary>A trapezoid's moments take about as long as this many terms of a distance.</summary>
    public const int CostOfMoments = 200;

    private const int SumsPerCell = 3, RuleStatistics = 3;

    // A membership below e to this power is 0, as in a Gaussian mixture, so that a cluster can empty.
    private const double LeastLogShare = -57.5;

    private readonly int _cells = checked(mixture.Clusters * mixture.Dimensions);

    public object?[] Arguments => [mixture];

    public override int StatisticsLength => checked((SumsPerCell * _cells) + mixture.Clusters + RuleStatistics);

    public override int ScratchColumns => VectorScratch.Columns(StatisticsLength + (2L * _cells) + mixture.Clusters);

    public override double Cost => (double)CostOfMoments * mixture.Clusters;

    /// <summary>What the statistics say of one cluster.</summary>
    public static ClusterSums Read(double[] statistics, int cluster, int clusters)
    {
        int dimensions = (statistics.Length - RuleStatistics - clusters) / (SumsPerCell * clusters);
        double weight = statistics[(SumsPerCell * dimensions * clusters) + cluster];
        double[] Means(int sum) =>
            [.. Enumerable.Range(0, dimensions).Select(j => statistics[(SumsPerCell * ((j * clusters) + cluster)) + sum] / weight)];
        return new(weight, Means(0), Means(1), Means(2));
    }

    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) => Accumulate(block, scratch, statistics);

    [MethodImpl(VectorKernel.HotLoop)]
    private static Vector<double> ToWeights(Span<Vector<double>> logJoints, Vector<double> rowWeights)
    {
        Vector<double> highest = logJoints[0], total = default, least = Vector.Create(LeastLogShare);
        foreach (var value in logJoints)
            highest = Vector.MaxNative(highest, value);
        foreach (ref var value in logJoints)
        {
            var gap = value - highest;
            total += value = Vector.ConditionalSelect(Vector.LessThan(gap, least), default, Vector.Exp(Vector.MaxNative(gap, least)));
        }

        var scale = rowWeights / total;
        foreach (ref var value in logJoints)
            value *= scale;
        return highest + Vector.Log(total);
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void Accumulate(RowBlock block, Panel panel, Span<double> statistics)
    {
        var scratch = new VectorScratch(panel);
        Span<Vector<double>> sums = scratch.Take(statistics.Length), shares = scratch.Take(mixture.Clusters);
        Span<Vector<double>> means = scratch.Take(_cells), variances = scratch.Take(_cells);
        Span<double> weights = stackalloc double[Panel.Height];
        ReadOnlySpan<float> narrowWeights = block.Weights.Values;
        for (int i = 0; i < block.Count; i++)
            weights[i] = narrowWeights[i];

        var knots = KnotPanel.Of(block);
        for (int i = 0; i < block.Count; i += Vector<double>.Count)
        {
            for (int c = 0; c < shares.Length; c++)
                shares[c] = mixture.LogProportion(c);
            for (int j = 0, cell = 0; j < mixture.Dimensions; j++)
            {
                var trapezoids = knots.Load(i, j);
                for (int c = 0; c < shares.Length; c++, cell++)
                {
                    var moments = TrapezoidMoments.Of(trapezoids, mixture.Repeat(c, j));
                    shares[c] += moments.LogLikelihood;
                    (means[cell], variances[cell]) = (moments.Mean, moments.Variance);
                }
            }

            var weight = MemoryMarshal.Cast<double, Vector<double>>(weights[i..])[0];
            sums[^3] -= ToWeights(shares, weight) * weight * 2;
            sums[^1] += weight;
            for (int c = 0; c < shares.Length; c++)
            {
                var share = shares[c];
                sums[(SumsPerCell * _cells) + c] += share;
                for (int cell = c; cell < _cells; cell += shares.Length)
                {
                    var own = sums.Slice(SumsPerCell * cell, SumsPerCell);
                    own[0] += share * means[cell];
                    own[1] += share * means[cell] * means[cell];
                    own[2] += share * variances[cell];
                }
            }
        }

        for (int k = 0; k < statistics.Length; k++)
            statistics[k] += Vector.Sum(sums[k]);
    }
}

/// <summary>The weighted means over one cluster's rows, for each feature, in its deviations. They are NaN if it has no weight.</summary>
/// <param name="Weight">The rows' weight in it.</param>
/// <param name="Shifts">Of the expected values, from its mean.</param>
/// <param name="Squares">Of their squares.</param>
/// <param name="Doubts">Of the variances about them: 0 for precise values, and 1 for values of which the rows say nothing.</param>
internal sealed record ClusterSums(double Weight, double[] Shifts, double[] Squares, double[] Doubts);
