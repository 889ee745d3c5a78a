using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// Makes the clusters that an elliptical algorithm starts from: each center gets the covariance of the rows nearest to it.
/// </summary>
internal sealed class EllipticalStarts(Fitter fitter, CovarianceEstimator estimator)
{
    // Covariances hold on to the rows that they start with, so the cells are first tidied by k-means.
    private const int LloydSteps = 10;
    private const double LeastRowsPerFeature = 2;

    // A cluster lends its shape only if it has at least an even share of the rows over this.
    private const double LeastShareOfEven = 4;

    private Covariance Euclidean => field ??= estimator.Diagonal([.. Enumerable.Repeat(estimator.Spreads.Max(), estimator.Dimensions)]);

    /// <summary>With few rows for each feature, whitening magnifies chance, and a partition found there has a fine likelihood.</summary>
    private bool HasRowsForShapes => estimator.Rows >= LeastRowsPerFeature * estimator.TooFewRows * fitter.Settings.Clusters;

    /// <summary>From the user's centers, on all rows.</summary>
    public EllipticalCluster[] FromCenters(Matrix centers) => FromCells(centers, Euclidean, fitter.Data.Rows);

    /// <summary>
    /// No one distance suits all data. The plain one fails if the features have different units, and the standardized one if most of
    /// them are noise. Both cut across long parallel clusters, which only the whitened one tells apart.
    /// </summary>
    /// <param name="prepare">Makes an algorithm's parameters from the clusters.</param>
    /// <param name="getCenters">The way back.</param>
    public IEnumerable<SeedingSpace<T>> GetViews<T>(Func<EllipticalCluster[], T> prepare, Func<T, Matrix> getCenters)
    {
        var whole = estimator.Whole.Covariance;
        if (estimator.Type != CovarianceType.Spherical)
            yield return CreateView(estimator.Diagonal(whole.Matrix.GetDiagonal()), prepare, getCenters);
        yield return CreateView(Euclidean, prepare, getCenters);
        if (estimator.Type == CovarianceType.Full && HasRowsForShapes)
            yield return CreateView(whole, prepare, getCenters);
    }

    /// <summary>
    /// Clusters often share a shape, and a poor solution may still have found it once. Its cluster of least volume is the likeliest
    /// to be a true one, and in the view that makes it round, so are its like.
    /// </summary>
    public IEnumerable<SeedingSpace<T>> GetViewsAfter<T>(
        EllipticalCluster[] best, Func<EllipticalCluster[], T> prepare, Func<T, Matrix> getCenters)
    {
        double leastWeight = best.Sum(cluster => cluster.Weight) / (LeastShareOfEven * best.Length);
        var tightest = best.Where(cluster => cluster.Weight >= leastWeight).MinBy(cluster => cluster.Covariance.LogDeterminant);
        if (estimator.Type != CovarianceType.Spherical && HasRowsForShapes && tightest is not null)
            yield return CreateView(tightest.Covariance, prepare, getCenters);
    }

    /// <summary>The sample in the coordinates in which a covariance is a ball of radius 1.</summary>
    public HeldRows Whiten(Covariance metric)
    {
        var row = new double[estimator.Dimensions];
        return new([.. fitter.Sample.Blocks.Select(WhitenBlock)], row.Length);

        RowBlock WhitenBlock(RowBlock block)
        {
            fitter.Runner.Cancellation.ThrowIfCancellationRequested();
            var values = Panel.Transient(row.Length);
            for (int i = 0; i < block.Count; i++)
            {
                block.CopyObserved(i, row);
                double[] whitened = metric.Whitener.Multiply(row);
                for (int j = 0; j < row.Length; j++)
                    values[i, j] = (float)whitened[j];
            }

            return new DenseBlock(values, block.Weights, block.Count, hasMissing: false, [.. block.SideColumns]);
        }
    }

    private static Matrix Map(Matrix points, Func<double[], double[]> map) =>
        Matrix.FromRows([.. Enumerable.Range(0, points.Rows).Select(c => map(points[c].ToArray()))]);

    private SeedingSpace<T> CreateView<T>(Covariance metric, Func<EllipticalCluster[], T> prepare, Func<T, Matrix> getCenters)
    {
        var rows = Whiten(metric);
        return new(rows, Start, parameters => Map(getCenters(parameters), center => metric.Whitener.Multiply(center)));

        T Start(Matrix seeds)
        {
            for (int step = 0; step < LloydSteps; step++)
                seeds = NearestCenterStatistics.MoveToMeans(seeds, rows, fitter.Runner);
            return prepare(FromCells(Map(seeds, seed => metric.Factor.Multiply(seed)), metric, fitter.Sample));
        }
    }

    private EllipticalCluster[] FromCells(Matrix centers, Covariance metric, RowSet rows)
    {
        Ellipsoid[] cells = [.. Enumerable.Range(0, centers.Rows).Select(c => Ellipsoid.Of(centers[c].ToArray(), metric))];
        double[] statistics = fitter.Runner.Run(MomentsPass.OfCells(cells), rows);
        double[] weights = [.. cells.Select((cell, c) => MomentsPass.GetMoments(statistics, cell, c)[0])];
        Triangle[] scatters = [.. cells.Select((cell, c) => weights[c] > 0
            ? cell.ReadMoments(MomentsPass.GetMoments(statistics, cell, c), aboutCenter: true).Scatter
            : metric.Matrix)];

        // A center that no row is nearest to starts with the weight of one row.
        double oneRow = weights.Sum() / estimator.Rows;
        return [.. estimator.Shrink(scatters, weights).Select(
            (scatter, c) => estimator.Estimate(cells[c].Center, scatter, weights[c] > 0 ? weights[c] : oneRow))];
    }
}
