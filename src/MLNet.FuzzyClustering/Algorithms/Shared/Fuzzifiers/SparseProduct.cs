using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;

/// <summary>A step of the power iteration of <see cref="CollapseBound"/> on sparse rows, from which the mean cannot be taken.</summary>
internal sealed class SparseProduct : Pass
{
    // A row whose squared distance is below this share of the mean's squared length is at the mean, within rounding.
    private const double Cancelled = 1e-14;

    private readonly float[] _mean, _direction;
    private readonly double _meanAlong, _meanSquared;

    private SparseProduct(float[] mean, float[] direction)
    {
        (_mean, _direction) = (mean, direction);
        for (int j = 0; j < mean.Length; j++)
            (_meanAlong, _meanSquared) = (_meanAlong + ((double)mean[j] * direction[j]), _meanSquared + ((double)mean[j] * mean[j]));
    }

    public override int StatisticsLength => _mean.Length + 2;

    public override int ScratchColumns => 1;

    /// <summary>Gives Σ f y, and then Σ weight, where y is a row less the mean and f = weight * (y·direction)/‖y‖².</summary>
    public static double[] Of(float[] mean, float[] direction, RowSet rows, PassRunner runner)
    {
        // The pass sums f x, the weight, and f.
        double[] statistics = runner.Run(new SparseProduct(mean, direction), rows);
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
            (double along, double squared) = (-_meanAlong, _meanSquared);
            for (int k = 0; k < values.Length; k++)
            {
                double x = values[k];
                (along, squared) = (along + (x * _direction[indices[k]]), squared + (x * (x - (2.0 * _mean[indices[k]]))));
            }

            if (squared <= Cancelled * _meanSquared)
                continue;
            double weight = block.Weights[i, 0], factor = weight * along / squared;
            for (int k = 0; k < values.Length; k++)
                statistics[indices[k]] += factor * values[k];
            statistics[^2] += weight;
            statistics[^1] += factor;
        }
    }
}
