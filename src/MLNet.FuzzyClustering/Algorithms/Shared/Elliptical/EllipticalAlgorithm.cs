using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>The algorithms in which each cluster takes the weighted mean and covariance of the rows. They differ in the weights.</summary>
internal abstract class EllipticalAlgorithm(EllipticalSetup setup) : IClusteringAlgorithm<EllipticalClusters>
{
    public IStartStrategy<EllipticalClusters> Starts => new EllipticalStarts(this, setup);

    public abstract double LeastContrast { get; }

    protected CovarianceEstimator Estimator => setup.Estimator;

    /// <summary>The number of clusters, without the noise cluster.</summary>
    protected int Count => setup.Context.Settings.Clusters;

    public virtual EllipticalClusters StartFromCenters(Matrix centers) => StartFromClusters(setup.InitialClusters.FromCenters(centers));

    public Matrix GetCenters(EllipticalClusters parameters) =>
        Matrix.FromRows([.. parameters.Clusters.Take(Count).Select(cluster => cluster.Ellipsoid.Center)]);

    public abstract Dissimilarities CreateDissimilarities(EllipticalClusters parameters);

    public virtual Pass CreatePass(EllipticalClusters parameters, RowSet rows) =>
        new MomentsPass(parameters.Ellipsoids, CreateDissimilarities(parameters), GetRule(parameters));

    public Update<EllipticalClusters> Update(EllipticalClusters parameters, RowSet rows, double[] statistics)
    {
        var next = new EllipticalCluster[parameters.Clusters.Length];
        for (int c = 0; c < next.Length; c++)
        {
            setup.Context.Runner.Cancellation.ThrowIfCancellationRequested();
            next[c] = Estimate(parameters.Clusters[c], c, statistics) ?? parameters.Clusters[c] with { Weight = 0 };
        }

        next = Constrain(next);

        double change = IsScheduleRunning(parameters)
            ? double.PositiveInfinity
            : parameters.Clusters.Zip(next).Max(pair => pair.First.Ellipsoid.ChangeTo(pair.Second.Ellipsoid));
        var (objective, magnitude) = GetObjective(parameters, WeighingPass.GetSums(statistics));
        return new(objective, magnitude, new(next, parameters.Step + 1), change);
    }

    /// <summary>
    /// A cluster that closes in on a few rows, or on rows that share a value, lowers the objective without limit, and would beat every
    /// sound solution. So each is charged as if its covariance were drawn toward that of the others, and its tied values were
    /// spread out.
    /// </summary>
    /// <param name="parameters">A solution.</param>
    /// <param name="charged">The clusters whose penalties are added up.</param>
    public double DegeneracyPenalty(EllipticalClusters parameters, IEnumerable<int> charged)
    {
        var clusters = parameters.Clusters[..Count];
        var shrunk = Estimator.Shrink(
            [.. clusters.Select(cluster => cluster.Covariance.Matrix)], [.. clusters.Select(cluster => cluster.Weight)]);
        var growth = MeasureGrowth(parameters);
        return charged.Sum(c => Covariance.TryCreate(shrunk[c]) is { } grown
            ? CostOfGrowth(parameters, c, growth(c, Estimator.WidenTies(grown, clusters[c].Covariance)))
            : 0);
    }

    public abstract double ToOriginalUnits(double objective, WorkingUnits units);

    /// <summary>A cluster's successor, from the statistics of a pass. Null if no row has any weight in it.</summary>
    protected virtual EllipticalCluster? Estimate(EllipticalCluster cluster, int index, double[] statistics)
    {
        var moments = MomentsPass.GetMoments(statistics, cluster.Ellipsoid, index);
        return moments[0] > 0 && cluster.Ellipsoid.ReadMoments(moments) is var (mean, scatter)
            ? Estimator.Estimate(mean, scatter, moments[0])
            : null;
    }

    protected abstract MembershipRule GetRule(EllipticalClusters parameters);

    protected abstract (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums);

    /// <summary>Gives the rise in a cluster's log determinant on the way to another covariance.</summary>
    protected virtual Func<int, Covariance, double> MeasureGrowth(EllipticalClusters parameters) =>
        (cluster, grown) => grown.LogDeterminant - parameters.Clusters[cluster].Covariance.LogDeterminant;

    /// <summary>The rise in the objective if the log determinant of a cluster's rows rose by so much.</summary>
    protected abstract double CostOfGrowth(EllipticalClusters parameters, int cluster, double logDeterminantRise);

    /// <summary>Applies the algorithm's own conditions. A cluster without weight already meets them.</summary>
    protected virtual EllipticalCluster[] Constrain(EllipticalCluster[] estimates) => estimates;

    /// <summary>Completes clusters that were made from seeds to the parameters to start from.</summary>
    public virtual EllipticalClusters StartFromClusters(EllipticalCluster[] cells) => new(Constrain(cells));

    protected virtual bool IsScheduleRunning(EllipticalClusters parameters) => false;
}
