using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>Makes the clusters that an elliptical algorithm starts from: each center gets the covariance of its nearest rows.</summary>
internal sealed class InitialClusters(FitContext context, CovarianceEstimator estimator)
{
    /// <summary>The covariance whose Mahalanobis distance is the Euclidean one, scaled to the widest feature.</summary>
    public Covariance Euclidean =>
        field ??= estimator.Diagonal([.. Enumerable.Repeat(estimator.RobustVariances.Max(), estimator.Dimensions)]);

    /// <summary>Returns the clusters for the user's initial centers, estimated on all rows.</summary>
    public EllipticalCluster[] FromCenters(Matrix centers) => FromNearestRows(centers, Euclidean, context.Data.Rows);

    /// <summary>Returns the clusters for seeds, estimated on the sample. The metric decides which seed a row is nearest to.</summary>
    public EllipticalCluster[] FromSeeds(Matrix seeds, Covariance metric) => FromNearestRows(seeds, metric, context.Sample);

    /// <summary>Returns a copy of the sample in the coordinates in which the given covariance is the identity.</summary>
    public HeldRows Whiten(Covariance metric)
    {
        var row = new double[estimator.Dimensions];
        return new([.. context.Sample.Blocks.Select(WhitenBlock)], row.Length);

        RowBlock WhitenBlock(RowBlock block)
        {
            context.Runner.Cancellation.ThrowIfCancellationRequested();
            var values = Panel.Unaligned(row.Length);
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

    /// <summary>
    /// Assigns each row to its nearest center under the metric. Each center stays where it is, and gets the scatter of its rows about it,
    /// shrunk toward the pooled scatter.
    /// </summary>
    private EllipticalCluster[] FromNearestRows(Matrix centers, Covariance metric, RowSet rows)
    {
        Ellipsoid[] ellipsoids = [.. Enumerable.Range(0, centers.Rows).Select(c => Ellipsoid.Of(centers[c].ToArray(), metric))];
        double[] statistics = rows.RunPass(MomentsPass.OfNearestRows(ellipsoids), context.Runner);
        double[] weights = [.. ellipsoids.Select((ellipsoid, c) => MomentsPass.GetMoments(statistics, ellipsoid, c)[0])];
        LowerTriangle[] scatters = [.. ellipsoids.Select((ellipsoid, c) => weights[c] > 0
            ? ellipsoid.ReadMoments(MomentsPass.GetMoments(statistics, ellipsoid, c), aboutCenter: true).Scatter
            : metric.Matrix)];

        // A center that no row is nearest to starts with the weight of one row.
        double oneRow = weights.Sum() / estimator.RowCount;
        return [.. estimator.Shrink(scatters, weights).Select(
            (scatter, c) => estimator.Estimate(ellipsoids[c].Center, scatter, weights[c] > 0 ? weights[c] : oneRow))];
    }
}
