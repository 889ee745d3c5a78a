using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>The E step of fuzzy EM (Quost and Denœux, 2010). It works in doubles, with one row in each lane.</summary>
/// <remarks>
/// The statistics are three sums for each pair of a feature and a cluster (features x clusters x 3; see <see cref="ConditionalMoments"/>),
/// then each cluster's weight, and then the three sums of a membership rule: the objective −2 ln L, an unused scatter, and the rows'
/// weight. Values are summed as standardized offsets from the cluster's mean, so that the variance does not cancel.
/// </remarks>
internal sealed class TrapezoidPass(ImpreciseMixture mixture) : Pass, IPortable
{
    /// <summary>A trapezoid's moments take about as long as this many terms of a distance.</summary>
    public const int CostOfMoments = 200;

    private const int SumsPerPair = 3, RuleStatistics = 3;

    // A membership below e to this power, relative to the row's largest, is set to 0 as in a Gaussian mixture (e^-57.5 is about 1e-25), so
    // that a cluster can become empty.
    private const double LeastLogShare = -57.5;

    private readonly int _pairs = checked(mixture.Clusters * mixture.Dimensions);

    public object?[] Arguments => [mixture];

    public override int StatisticsLength => checked((SumsPerPair * _pairs) + mixture.Clusters + RuleStatistics);

    public override int ScratchColumns => VectorScratch.Columns(StatisticsLength + (2L * _pairs) + mixture.Clusters);

    public override double Cost => (double)CostOfMoments * mixture.Clusters;

    /// <summary>Reads one cluster's weight and weighted means from the statistics of this pass.</summary>
    public static ConditionalMoments Read(double[] statistics, int cluster, int clusters)
    {
        int dimensions = (statistics.Length - RuleStatistics - clusters) / (SumsPerPair * clusters);
        double weight = statistics[(SumsPerPair * dimensions * clusters) + cluster];
        double[] Means(int sum) =>
            [.. Enumerable.Range(0, dimensions).Select(j => statistics[(SumsPerPair * ((j * clusters) + cluster)) + sum] / weight)];
        return new(weight, Means(0), Means(1), Means(2));
    }

    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) => Accumulate(block, scratch, statistics);

    /// <summary>
    /// Replaces each cluster's log joint probability with its membership times the row's weight, and returns the row's log likelihood.
    /// </summary>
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

    /// <summary>
    /// Adds one block to the statistics. For each vector of rows, it computes the likelihood and the conditional moments of each feature in
    /// each cluster, turns the likelihoods into memberships, and sums the moments weighted by them. The lanes are added up at the end.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Accumulate(RowBlock block, Panel panel, Span<double> statistics)
    {
        var scratch = new VectorScratch(panel);
        Span<Vector<double>> sums = scratch.Take(statistics.Length), shares = scratch.Take(mixture.Clusters);
        Span<Vector<double>> means = scratch.Take(_pairs), variances = scratch.Take(_pairs);
        Span<double> weights = stackalloc double[Panel.Height];
        ReadOnlySpan<float> floatWeights = block.Weights.Values;
        for (int i = 0; i < block.Count; i++)
            weights[i] = floatWeights[i];

        var knots = KnotPanel.Of(block);
        for (int i = 0; i < block.Count; i += Vector<double>.Count)
        {
            for (int c = 0; c < shares.Length; c++)
                shares[c] = mixture.LogProportion(c);

            // The shares hold each cluster's log joint probability, until ToWeights turns them into weighted memberships.
            for (int j = 0, pair = 0; j < mixture.Dimensions; j++)
            {
                var trapezoids = knots.Load(i, j);
                for (int c = 0; c < shares.Length; c++, pair++)
                {
                    var moments = TrapezoidMoments.Of(trapezoids, mixture.Repeat(c, j));
                    shares[c] += moments.LogLikelihood;
                    (means[pair], variances[pair]) = (moments.Mean, moments.Variance);
                }
            }

            var weight = MemoryMarshal.Cast<double, Vector<double>>(weights[i..])[0];
            sums[^3] -= ToWeights(shares, weight) * weight * 2;
            sums[^1] += weight;
            for (int c = 0; c < shares.Length; c++)
            {
                var share = shares[c];
                sums[(SumsPerPair * _pairs) + c] += share;
                for (int pair = c; pair < _pairs; pair += shares.Length)
                {
                    var pairSums = sums.Slice(SumsPerPair * pair, SumsPerPair);
                    pairSums[0] += share * means[pair];
                    pairSums[1] += share * means[pair] * means[pair];
                    pairSums[2] += share * variances[pair];
                }
            }
        }

        for (int k = 0; k < statistics.Length; k++)
            statistics[k] += Vector.Sum(sums[k]);
    }
}

/// <summary>
/// The weighted means of the conditional moments over one cluster's rows, with a value for each feature. Lengths are in the cluster's
/// standard deviations. The means are NaN if the cluster has no weight.
/// </summary>
/// <param name="Weight">The sum of the rows' weighted memberships in the cluster, in working units.</param>
/// <param name="Offsets">The mean offset of the rows' expected values from the cluster's mean.</param>
/// <param name="SquaredOffsets">The mean square of those offsets.</param>
/// <param name="UnresolvedShares">
/// The mean conditional variance of the values, which is the share of the cluster's variance that the rows do not resolve. It is 0 for
/// precise values, and 1 for values about which the rows say nothing.
/// </param>
internal sealed record ConditionalMoments(double Weight, double[] Offsets, double[] SquaredOffsets, double[] UnresolvedShares);
