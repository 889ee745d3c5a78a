using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>The parameters of an elliptical algorithm.</summary>
/// <param name="Clusters">A noise cluster comes last.</param>
/// <param name="Step">The updates so far, which a schedule goes by.</param>
internal sealed record EllipticalClusters(EllipticalCluster[] Clusters, int Step = 0)
{
    // A cluster that has emptied keeps a proportion whose logarithm is finite.
    private const double LeastProportion = 1e-300;

    public Ellipsoid[] Ellipsoids => Array.ConvertAll(Clusters, cluster => cluster.Ellipsoid);

    public double[] GetProportions()
    {
        double total = Clusters.Sum(cluster => cluster.Weight);
        return Array.ConvertAll(Clusters, cluster => Math.Max(total > 0 ? cluster.Weight / total : 1.0 / Clusters.Length, LeastProportion));
    }
}

/// <param name="Ellipsoid">Its center and covariance.</param>
/// <param name="Weight">The sum of the rows' weights in it.</param>
/// <param name="SingularSlot">The first feature in which, given the earlier ones, the ridge is most of its variance.</param>
internal sealed record EllipticalCluster(Ellipsoid Ellipsoid, double Weight, int? SingularSlot = null)
{
    public Covariance Covariance => Ellipsoid.Covariance;
}
