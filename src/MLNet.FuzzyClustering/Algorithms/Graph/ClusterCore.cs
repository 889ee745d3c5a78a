using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>What is typical of one cluster of a hard partition.</summary>
/// <param name="Representative">The landmark that is nearest to the cluster's mean, among the denser half.</param>
/// <param name="Reach">The median reach of its landmarks.</param>
/// <param name="NoiseMargin">The logarithm of the multiple of that reach at which a row is half noise.</param>
internal sealed record ClusterCore(int Representative, double Reach, double NoiseMargin)
{
    // The margin is a multiple of the spread of the log reaches. That is measured on the dense side, where no noise inflates it.
    private const double MarginPerQuartile = 5;
    private static readonly double LeastMargin = Math.Log(1.5);

    // Reaches that differ by less than this share count as equal, so that rounding does not decide which are in the denser half.
    private const double Tolerance = 1e-5;

    public static ClusterCore[] Of(GraphPartition partition, Matrix points, double[] reaches)
    {
        double[] masses = partition.Masses;
        return [.. Enumerable.Range(0, points.Rows).GroupBy(i => partition.Labels[i]).OrderBy(members => members.Key).Select(members =>
        {
            var distribution = new WeightedValues(members.Select(i => (reaches[i], masses[i])));
            double median = distribution.Quantile(0.5), total = members.Sum(i => masses[i]);
            double[] mean = new double[points.Columns];
            foreach (int i in members)
                RowMath.AddScaled(mean, masses[i] / total, points[i]);
            return new ClusterCore(
                members.Where(i => reaches[i] <= (1 + Tolerance) * median).MinBy(i => TensorPrimitives.Distance<double>(points[i], mean)),
                median, Math.Max(MarginPerQuartile * Math.Log(median / distribution.Quantile(0.25)), LeastMargin));
        })];
    }
}
