using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The base class of the algorithms that update each cluster to the weighted mean and covariance of the rows. They differ in how they
/// compute the weights.
/// </summary>
internal abstract class EllipticalAlgorithm(EllipticalSetup setup) : IClusteringAlgorithm<EllipticalClusters>
{
    public abstract double LeastContrast { get; }

    public EllipticalSetup Setup => setup;

    protected CovarianceEstimator Estimator => setup.Estimator;

    /// <summary>The number of clusters, without the noise cluster.</summary>
    protected int Count => setup.Context.Settings.Clusters;

    public virtual EllipticalClusters StartFromCenters(Matrix centers) => StartFromClusters(setup.InitialClusters.FromCenters(centers));

    public virtual IStartStrategy<EllipticalClusters> CreateStarts(RowSet rows) => new EllipticalStarts(this, setup);

    /// <summary>Returns the centers (clusters x features), without that of a noise cluster.</summary>
    public Matrix GetCenters(EllipticalClusters parameters) =>
        Matrix.FromRows([.. parameters.Clusters.Take(Count).Select(cluster => cluster.Ellipsoid.Center)]);

    public abstract Dissimilarities CreateDissimilarities(EllipticalClusters parameters);

    public virtual Pass CreatePass(EllipticalClusters parameters, RowSet rows) =>
        new MomentsPass(parameters.Ellipsoids, CreateDissimilarities(parameters), GetRule(parameters));

    /// <summary>
    /// Estimates each cluster from the sums of a pass, and applies the constraints. A cluster in which no row has any weight keeps its
    /// ellipsoid, with a weight of 0. During annealing the change is reported as infinite, so that the run does not stop.
    /// </summary>
    public Update<EllipticalClusters> Update(EllipticalClusters parameters, RowSet rows, double[] statistics)
    {
        var next = new EllipticalCluster[parameters.Clusters.Length];
        for (int c = 0; c < next.Length; c++)
        {
            setup.Context.Runner.Cancellation.ThrowIfCancellationRequested();
            var added = ReadMoments(parameters.Clusters[c], c, statistics);
            var moments = setup.Previous?.Remembered?[c].Plus(added) ?? added;
            next[c] = moments is { Weight: > 0 } ? Estimate(moments) : parameters.Clusters[c] with { Weight = 0 };
        }

        next = Constrain(next);

        double change = IsScheduleRunning(parameters)
            ? double.PositiveInfinity
            : parameters.Clusters.Zip(next).Max(pair => pair.First.Ellipsoid.ChangeTo(pair.Second.Ellipsoid));
        var (objective, magnitude) = GetObjective(parameters, WeighingPass.GetSums(statistics));
        return new(objective + GetRememberedRise(parameters), magnitude, new(next, parameters.Step + 1), change);
    }

    /// <summary>Returns how much higher the objective of an update's earlier rows is than under the previous model.</summary>
    public double GetRememberedRise(EllipticalClusters parameters) => setup.Previous is { Remembered: { } remembered } previous
        ? GetRememberedObjective(parameters, remembered) - GetRememberedObjective(previous.Start, remembered)
        : 0;

    /// <summary>
    /// Returns the amount to add to the objective when solutions are ranked. A cluster that collapses onto a few rows, or onto rows that
    /// share a value, lowers the objective without limit, and would beat every sound solution. So each cluster is penalized by the rise in
    /// the objective if its covariance were shrunk toward the pooled one and its tied values were spread out.
    /// </summary>
    /// <param name="parameters">The solution to penalize.</param>
    /// <param name="penalized">The clusters whose penalties are added up.</param>
    public double DegeneracyPenalty(EllipticalClusters parameters, IEnumerable<int> penalized)
    {
        // A noise cluster, which comes last, is left out of the pooled covariance.
        var clusters = parameters.Clusters[..Count];
        var shrunk = Estimator.Shrink(
            [.. clusters.Select(cluster => cluster.Covariance.Matrix)], [.. clusters.Select(cluster => cluster.Weight)]);
        var getRise = CreateLogDeterminantRise(parameters);
        return penalized.Sum(c => Covariance.TryCreate(shrunk[c]) is { } widened
            ? GetObjectiveRise(parameters, c, getRise(c, Estimator.WidenTies(widened, clusters[c].Covariance)))
            : 0);
    }

    public abstract double ToUserUnits(double objective, WorkingUnits units);

    public ClusterMemory Remember(OptimizationRun<EllipticalClusters> run, WorkingUnits units)
    {
        var clusters = run.Parameters.Clusters;
        return new(
            new(clusters.Length, 1, Array.ConvertAll(clusters, cluster => cluster.Weight)), units.WeightExponent,
            Estimator.Remember(units.LengthExponent, Array.ConvertAll(clusters, cluster => cluster.Scatter)));
    }

    /// <summary>Returns the moments of a cluster's rows from the statistics of a pass, or null if no row has any weight in it.</summary>
    protected virtual ClusterMoments? ReadMoments(EllipticalCluster cluster, int index, double[] statistics)
    {
        var moments = MomentsPass.GetMoments(statistics, cluster.Ellipsoid, index);
        return moments[0] > 0 && cluster.Ellipsoid.ReadMoments(moments) is var (mean, scatter) ? new(mean, scatter, moments[0]) : null;
    }

    protected virtual EllipticalCluster Estimate(ClusterMoments moments) =>
        Estimator.Estimate(moments.Mean, moments.Scatter, moments.Weight);

    /// <summary>
    /// Returns the objective of an update's earlier rows, which keep their memberships, up to a term that the parameters do not change.
    /// </summary>
    protected abstract double GetRememberedObjective(EllipticalClusters parameters, ClusterMoments[] remembered);

    protected abstract MembershipRule GetRule(EllipticalClusters parameters);

    /// <summary>Returns the objective, and the scale for relative comparisons of objectives, from the sums of a pass.</summary>
    protected abstract (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums);

    /// <summary>
    /// Returns a function that takes a cluster's index and a wider covariance, and returns how much the cluster's log determinant would
    /// rise with that covariance.
    /// </summary>
    protected virtual Func<int, Covariance, double> CreateLogDeterminantRise(EllipticalClusters parameters) =>
        (cluster, widened) => widened.LogDeterminant - parameters.Clusters[cluster].Covariance.LogDeterminant;

    /// <summary>Returns how much the objective would rise if the log determinant of a cluster's scatter rose by the given amount.</summary>
    protected abstract double GetObjectiveRise(EllipticalClusters parameters, int cluster, double logDeterminantRise);

    /// <summary>
    /// Applies the algorithm's constraints, such as fixed volumes, to new estimates. A cluster of weight 0 has kept its previous estimate,
    /// which already meets them.
    /// </summary>
    protected virtual EllipticalCluster[] Constrain(EllipticalCluster[] estimates) => estimates;

    /// <summary>Turns the clusters that were estimated from seeds into the parameters of a start.</summary>
    public virtual EllipticalClusters StartFromClusters(EllipticalCluster[] clusters) => new(Constrain(clusters));

    /// <summary>Whether annealing is still in progress, in which case the run must not count as converged.</summary>
    protected virtual bool IsScheduleRunning(EllipticalClusters parameters) => false;
}
