using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>The parameters of an <see cref="EllipticalAlgorithm"/>, in working units.</summary>
/// <param name="Clusters">The clusters. A noise cluster, if there is one, comes last.</param>
/// <param name="Step">The number of updates so far, which sets the position in an annealing schedule.</param>
internal sealed record EllipticalClusters(EllipticalCluster[] Clusters, int Step = 0)
{
    // An empty cluster keeps this proportion, so that its logarithm is finite.
    private const double LeastProportion = 1e-300;

    public Ellipsoid[] Ellipsoids => Array.ConvertAll(Clusters, cluster => cluster.Ellipsoid);

    /// <summary>Returns the clusters in a new order. Any noise cluster stays last.</summary>
    public EllipticalClusters Select(int[] order) =>
        this with { Clusters = [.. order.Select(c => Clusters[c]), .. Clusters[order.Length..]] };

    public double[] GetProportions()
    {
        double total = Clusters.Sum(cluster => cluster.Weight);
        return Array.ConvertAll(Clusters, cluster => Math.Max(total > 0 ? cluster.Weight / total : 1.0 / Clusters.Length, LeastProportion));
    }
}

/// <summary>One cluster of an <see cref="EllipticalAlgorithm"/>, in working units.</summary>
/// <param name="Ellipsoid">The cluster's center and covariance.</param>
/// <param name="Scatter">The weighted covariance of its rows alone, before the ridge, the floor or any constraint.</param>
/// <param name="Weight">The sum of the rows' weights in the cluster.</param>
/// <param name="SingularSlot">
/// The first slot whose variance, conditional on the earlier slots, comes mostly from the ridge. It is null if there is none, which means
/// that the covariance is not singular.
/// </param>
internal sealed record EllipticalCluster(Ellipsoid Ellipsoid, LowerTriangle Scatter, double Weight, int? SingularSlot = null)
{
    public Covariance Covariance => Ellipsoid.Covariance;
}
