using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The start strategy of the elliptical algorithms. It places seeds under several metrics, and penalizes degenerate covariances when it
/// ranks the runs.
/// </summary>
internal sealed class EllipticalStarts(EllipticalAlgorithm algorithm, EllipticalSetup setup) : SeededStarts<EllipticalClusters>(algorithm)
{
    // A covariance tends to keep the rows that it started with, so the seeds are first refined by k-means.
    private const int LloydSteps = 10;

    // Seeding in whitened coordinates needs at least this many rows per feature in an average cluster.
    private const double LeastRowsPerFeature = 2;

    // Clusters under a quarter of the average weight are ignored when a shape is suggested.
    private const double AverageToLeastWeight = 4;

    private CovarianceEstimator Estimator => setup.Estimator;

    private int Clusters => setup.Context.Settings.Clusters;

    /// <summary>
    /// Whether there are enough rows to seed in whitened coordinates. With few rows per feature, whitening magnifies sampling noise, and a
    /// false partition gets a high likelihood.
    /// </summary>
    private bool HasRowsForWhitening =>
        Estimator.RowCount >= LeastRowsPerFeature * (Estimator.Type.HasCorrelations() ? Estimator.Dimensions : 1) * Clusters;

    public override EllipticalClusters FromCenters(Matrix centers) => algorithm.StartFromCenters(centers);

    public override EllipticalClusters FromPrevious(PreviousFit previous) =>
        setup.Previous?.Start ?? algorithm.StartFromClusters(setup.InitialClusters.FromCenters(previous.Centers));

    /// <summary>
    /// No one metric suits all data. The Euclidean one fails if the features have different units, and the standardized one if most of
    /// them are noise. Both cut across long parallel clusters, which only the whitened one tells apart.
    /// </summary>
    public override IEnumerable<SeedingSpace<EllipticalClusters>> GetSeedingSpaces(HeldRows sample)
    {
        var whole = Estimator.WholeData.Covariance;
        if (Estimator.Type != CovarianceType.Spherical)
            yield return CreateSpace(Estimator.Diagonal(whole.Matrix.GetDiagonal()));
        yield return CreateSpace(setup.InitialClusters.Euclidean);
        if (Estimator.Type.HasCorrelations() && HasRowsForWhitening)
            yield return CreateSpace(whole);
    }

    /// <summary>
    /// Clusters often share a shape, and a poor solution may still have found one of them. Its cluster of least volume is the likeliest
    /// to be a true one, and whitening by its covariance makes similar clusters spherical.
    /// </summary>
    public override IEnumerable<SeedingSpace<EllipticalClusters>> GetSeedingSpacesSuggestedBy(EllipticalClusters best)
    {
        // A noise cluster, which comes last, is left out.
        var clusters = best.Clusters[..Clusters];
        double leastWeight = clusters.Sum(cluster => cluster.Weight) / (AverageToLeastWeight * clusters.Length);
        var tightest = clusters.Where(cluster => cluster.Weight >= leastWeight).MinBy(cluster => cluster.Covariance.LogDeterminant);
        if (Estimator.Type != CovarianceType.Spherical && HasRowsForWhitening && tightest is not null)
            yield return CreateSpace(tightest.Covariance);
    }

    public override double DegeneracyPenalty(EllipticalClusters parameters) =>
        algorithm.DegeneracyPenalty(parameters, Enumerable.Range(0, Clusters));

    private static Matrix Map(Matrix points, Func<double[], double[]> map) =>
        Matrix.FromRows([.. Enumerable.Range(0, points.Rows).Select(c => map(points[c].ToArray()))]);

    /// <summary>Creates the seeding space in which the sample is whitened by the given covariance.</summary>
    private SeedingSpace<EllipticalClusters> CreateSpace(Covariance metric)
    {
        var rows = setup.InitialClusters.Whiten(metric);
        return new(rows, ToParameters, parameters => Map(algorithm.GetCenters(parameters), center => metric.Whitener.Multiply(center)));

        EllipticalClusters ToParameters(Matrix seeds)
        {
            for (int step = 0; step < LloydSteps; step++)
                seeds = NearestCenterStatistics.MoveToMeans(seeds, rows, setup.Context.Runner);
            return algorithm.StartFromClusters(setup.InitialClusters.FromSeeds(Map(seeds, seed => metric.Factor.Multiply(seed)), metric));
        }
    }
}
