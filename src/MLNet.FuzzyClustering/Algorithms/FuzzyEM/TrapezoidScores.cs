using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>Computes the scores of an <see cref="ImpreciseMixture"/> for a block of rows. Training labels the rows by them.</summary>
internal sealed class TrapezoidScores(ImpreciseMixture mixture) : Dissimilarities
{
    public override object?[] Arguments => [mixture];

    public override int Count => mixture.Clusters;

    public override int ScratchColumns => Count + VectorScratch.Columns(2L * Count);

    public override void Compute<T>(RowBlock block, Panel scratch) => Compute(block, scratch);

    /// <summary>
    /// Writes the scores (rows x clusters) to the first columns of the panel. A score is twice the amount by which the cluster's log joint
    /// probability falls short of the row's highest upper bound on it over all clusters.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Compute(RowBlock block, Panel panel)
    {
        var scratch = new VectorScratch(panel.Slice(Count, ScratchColumns - Count));
        Span<Vector<double>> sums = scratch.Take(Count), bounds = scratch.Take(Count);
        var knots = KnotPanel.Of(block);
        for (int i = 0; i < block.PaddedCount; i += Vector<double>.Count)
        {
            for (int c = 0; c < sums.Length; c++)
                sums[c] = bounds[c] = mixture.LogProportion(c);
            for (int j = 0; j < mixture.Dimensions; j++)
            {
                var trapezoids = knots.Load(i, j);
                for (int c = 0; c < sums.Length; c++)
                {
                    var gaussian = mixture.Repeat(c, j);
                    sums[c] += TrapezoidMoments.Of(trapezoids, gaussian).LogLikelihood;
                    bounds[c] += TrapezoidMoments.LogLikelihoodBound(trapezoids, gaussian);
                }
            }

            var highest = bounds[0];
            foreach (var bound in bounds)
                highest = Vector.MaxNative(highest, bound);
            for (int c = 0; c < sums.Length; c++)
            {
                var scores = (highest - sums[c]) * 2;
                for (int lane = 0; lane < Vector<double>.Count; lane++)
                    panel[i + lane, c] = (float)Math.Clamp(scores[lane], 0, MaximumDissimilarity);
            }
        }
    }
}
