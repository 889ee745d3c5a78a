using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// Accumulates the posterior means and deviations of the centers for a <see cref="MarkovChain"/>, in working units. It averages each
/// center's Gaussian distribution given each draw of the memberships. That is less noisy than the moments of the drawn centers, and the
/// deviations do not fall to 0 if the chain accepts no center.
/// </summary>
internal sealed class CenterMoments(CenterPrior prior, int clusters)
{
    private readonly int[] _counts = new int[clusters];

    // Both are clusters x features. The first sums the squared deviations of the Gaussians' means. The second sums the Gaussians' own
    // variances, along the prior's axes.
    private readonly Matrix _squares = new(clusters, prior.Mean.Length), _alongAxes = new(clusters, prior.Mean.Length);

    /// <summary>The posterior means (clusters x features).</summary>
    public Matrix Means { get; } = new(clusters, prior.Mean.Length);

    /// <summary>Adds one Gaussian of a cluster's center, by Welford's update. Its variances are along the prior's axes.</summary>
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

    /// <summary>Returns the posterior standard deviations (clusters x features), by the law of total variance.</summary>
    public Matrix GetDeviations() => Matrix.FromRows([.. Enumerable.Range(0, clusters).Select(double[] (c) =>
    {
        double[] alongAxes = [.. _alongAxes[c]];
        return [.. alongAxes.Select((_, j) => Math.Sqrt((_squares[c][j] + prior.VarianceOf(j, alongAxes)) / _counts[c]))];
    })]);
}
