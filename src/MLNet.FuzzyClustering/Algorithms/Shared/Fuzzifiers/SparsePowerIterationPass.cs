using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;

/// <summary>
/// One step of the power iteration of <see cref="CollapseBound"/> on sparse rows. Subtracting the mean would make the rows dense, so the
/// sums are taken over the stored values and corrected for the mean.
/// </summary>
internal sealed class SparsePowerIterationPass : Pass
{
    // A row counts as lying at the mean, within rounding, if its squared distance from it is below this share of the mean's squared length.
    private const double RoundingTolerance = 1e-14;

    private readonly float[] _mean, _direction;
    private readonly double _meanProjection, _meanSquared;

    private SparsePowerIterationPass(float[] mean, float[] direction)
    {
        (_mean, _direction) = (mean, direction);
        for (int j = 0; j < mean.Length; j++)
        {
            (_meanProjection, _meanSquared) =
                (_meanProjection + ((double)mean[j] * direction[j]), _meanSquared + ((double)mean[j] * mean[j]));
        }
    }

    public override int StatisticsLength => _mean.Length + 2;

    public override int ScratchColumns => 1;

    /// <summary>
    /// Returns the vector Σ f y followed by Σ weight, where y is a row minus the mean and f = weight * (y·direction)/‖y‖².
    /// </summary>
    public static double[] Of(float[] mean, float[] direction, RowSet rows, PassRunner runner)
    {
        // The statistics are the vector Σ f x over the uncentered rows x, then Σ weight, and then Σ f.
        double[] statistics = rows.RunPass(new SparsePowerIterationPass(mean, direction), runner);
        for (int j = 0; j < mean.Length; j++)
            statistics[j] -= statistics[^1] * mean[j];
        return statistics[..^1];
    }

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
    {
        for (int i = 0; i < block.Count; i++)
        {
            ReadOnlySpan<int> indices = ((SparseBlock)block).Values.IndicesOf(i);
            ReadOnlySpan<float> values = ((SparseBlock)block).Values.ValuesOf(i);
            (double projection, double squared) = (-_meanProjection, _meanSquared);
            for (int k = 0; k < values.Length; k++)
            {
                double x = values[k];
                (projection, squared) = (projection + (x * _direction[indices[k]]), squared + (x * (x - (2.0 * _mean[indices[k]]))));
            }

            if (squared <= RoundingTolerance * _meanSquared)
                continue;
            double weight = block.Weights[i, 0], factor = weight * projection / squared;
            for (int k = 0; k < values.Length; k++)
                statistics[indices[k]] += factor * values[k];
            statistics[^2] += weight;
            statistics[^1] += factor;
        }
    }
}
