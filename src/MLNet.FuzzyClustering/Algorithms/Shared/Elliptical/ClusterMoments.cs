using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>The weighted mean and covariance of some rows, and the sum of their weights, in working units.</summary>
internal sealed record ClusterMoments(double[] Mean, LowerTriangle Scatter, double Weight)
{
    /// <summary>Returns the moments of these rows and the others together (Chan, Golub and LeVeque, 1983).</summary>
    public ClusterMoments Plus(ClusterMoments? other)
    {
        if (other is not { Weight: > 0 })
            return this;
        double total = Weight + other.Weight, share = other.Weight / total, ownShare = Weight / total;
        return new(
            [.. Mean.Zip(other.Mean, (own, added) => own + (share * (added - own)))],
            Scatter.Times(ownShare).Plus(share, other.Scatter).Plus(share * ownShare, Separation(other.Mean)), total);
    }

    /// <summary>Returns the rows' mean squared Mahalanobis distance from a cluster.</summary>
    public double MeanSquaredDistance(EllipticalCluster cluster) =>
        Scatter.Plus(1, Separation(cluster.Ellipsoid.Center)).TraceOfProduct(cluster.Covariance.Invert());

    private LowerTriangle Separation(double[] point) =>
        LowerTriangle.Of(Scatter.Size, Scatter.IsFull, (i, j) => (point[i] - Mean[i]) * (point[j] - Mean[j]));
}
