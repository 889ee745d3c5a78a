using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>The clusters of the elliptical model that is being retrained or updated, in the working units of the new fit.</summary>
internal sealed class PreviousClusters
{
    public PreviousClusters(EllipticalClusteringModel model, WorkingUnits units, ClusterMemory? memory)
    {
        var centers = units.ToWorking(Matrix.FromRows(model.Shapes.WithNoise(model.CenterMatrix)));
        double factor = Math.ScaleB(1, 2 * (model.Shapes.LengthExponent - units.LengthExponent));
        double[] ridge = [.. Enumerable.Repeat(CovarianceEstimator.LeastVariance, centers.Columns)];
        Start = new([.. model.Shapes.Covariances.Select((own, c) =>
        {
            var covariance = Covariance.WithRidge(own.Matrix.Times(factor), ridge);
            return new EllipticalCluster(Ellipsoid.Of(centers[c].ToArray(), covariance), covariance.Matrix, model.GetProportion(c));
        })]);
        Remembered =
            memory?.Shapes!.Scatters.Select((scatter, c) => new ClusterMoments(centers[c].ToArray(), scatter, memory.Weight(c))).ToArray();
    }

    /// <summary>The model's own parameters, with its proportions as the weights.</summary>
    public EllipticalClusters Start { get; }

    /// <summary>In an update, the moments of the earlier rows in each cluster. It is null in a retraining.</summary>
    public ClusterMoments[]? Remembered { get; }

    /// <summary>Returns the mean and covariance of all the clusters together.</summary>
    public ClusterMoments Pool() => Start.Clusters
        .Select(cluster => new ClusterMoments(cluster.Ellipsoid.Center, cluster.Scatter, cluster.Weight))
        .Aggregate((sum, next) => sum.Plus(next));
}
