using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Rescales a sample of few features so that it varies equally in every direction.</summary>
internal static class Whitening
{
    // A direction with less than this share of the largest variance may be rounding error, and is stretched no further.
    private const double LeastVarianceShare = 1e-6;

    /// <summary>Returns dense rows in coordinates in which every direction has the largest variance that they have now.</summary>
    public static HeldRows Apply(HeldRows sample, PassRunner runner) =>
        Stretch(sample, ComputeScatter(sample, RowMean.Of(sample, runner), runner), LeastVarianceShare, runner);

    /// <summary>
    /// Does the same for the variance within some groups, which makes those round and keeps the gaps between them. A direction is stretched
    /// as if it had at least the given share of the largest variance.
    /// </summary>
    public static HeldRows ApplyWithin(HeldRows sample, int[] labels, double leastShare, PassRunner runner)
    {
        var mean = RowMean.Of(sample, runner);
        var (scatter, means) = (ComputeScatter(sample, mean, runner), LabeledMeans.Of(sample, labels, labels.Max() + 1, runner));
        var weights = sample.Blocks.SelectMany(block => block.Weights.Values[..block.Count].ToArray());
        foreach (var (label, weight) in labels.Zip(weights).AggregateBy(row => row.First, 0.0, (sum, row) => sum + row.Second))
        {
            RowMath.AddScaled(means[label], -1, mean.Values);
            for (int j = 0; j < scatter.Rows; j++)
                RowMath.AddScaled(scatter[j], -weight * means[label][j], means[label]);
        }

        return Stretch(sample, scatter, leastShare, runner);
    }

    private static Matrix ComputeScatter(HeldRows sample, Matrix mean, PassRunner runner) =>
        new(sample.Dimensions, sample.Dimensions, sample.RunPass(new ScatterPass(mean.Values), runner));

    private static HeldRows Stretch(HeldRows sample, Matrix scatter, double leastShare, PassRunner runner)
    {
        var (variances, axes) = SymmetricEigen.Of(scatter);
        for (int k = 0; k < variances.Length && variances[^1] > 0; k++)
            RowMath.Scale(axes[k], 1 / Math.Sqrt(Math.Max(variances[k] / variances[^1], leastShare)), 1);
        return Projection.Apply(axes, sample, runner);
    }

    /// <summary>Sums weight * (x − mean)(x − mean)ᵀ over the rows, as a square matrix.</summary>
    private sealed class ScatterPass(double[] mean) : Pass
    {
        public override int StatisticsLength => mean.Length * mean.Length;

        public override int ScratchColumns => 2 * mean.Length;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            Panel offsets = scratch.Slice(0, mean.Length), weighted = scratch.Slice(mean.Length, mean.Length);
            for (int j = 0; j < mean.Length; j++)
            {
                TensorPrimitives.Subtract(block.AsDense().Values.Column(j), (float)mean[j], offsets.Column(j));
                TensorPrimitives.Multiply(offsets.Column(j), block.Weights.Values, weighted.Column(j));
            }

            WeightedSums.Add<T, Unchanged>(offsets, block.PaddedCount, weighted, statistics);
        }
    }
}
