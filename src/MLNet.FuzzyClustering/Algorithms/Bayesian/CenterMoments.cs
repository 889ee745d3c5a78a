using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// The posterior moments of the centers, from their Gaussians given each draw of the memberships. That is steadier than the moments of
/// the drawn centers, and does not fall to 0 if the chain accepts none.
/// </summary>
internal sealed class CenterMoments(CenterPrior prior, int clusters)
{
    private readonly int[] _counts = new int[clusters];
    private readonly Matrix _squares = new(clusters, prior.Mean.Length), _alongAxes = new(clusters, prior.Mean.Length);

    public Matrix Means { get; } = new(clusters, prior.Mean.Length);

    /// <summary>Takes in a Gaussian with these variances along the prior's axes, by Welford's update.</summary>
    public void Add(int cluster, double[] mean, double[] variances)
    {
        _counts[cluster]++;
        RowMath.AddScaled(_alongAxes[cluster], 1, variances);
        for (int j = 0; j < mean.Length; j++)
        {
            double offset = mean[j] - Means[cluster][j];
            Means[cluster][j] += offset / _counts[cluster];
            _squares[cluster][j] += offset * (mean[j] - Means[cluster][j]);
        }
    }

    public Matrix GetDeviations() => Matrix.FromRows([.. Enumerable.Range(0, clusters).Select(double[] (c) =>
    {
        double[] alongAxes = [.. _alongAxes[c]];
        return [.. alongAxes.Select((_, j) => Math.Sqrt((_squares[c][j] + prior.VarianceOf(j, alongAxes)) / _counts[c]))];
    })]);
}
