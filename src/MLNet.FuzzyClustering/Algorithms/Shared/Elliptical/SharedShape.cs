using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The update of tied and proportional covariances. Cluster c has the covariance λ(c) A. For given sizes λ, the
/// most likely shape A is the weighted mean of the clusters' scatters, each divided by its size. For a given shape, the most likely size is
/// tr(scatter A⁻¹) / D.
/// </summary>
internal static class SharedShape
{
    // The two steps alternate until no size changes by more than this share, which usually takes fewer than ten rounds.
    private const double Tolerance = 1e-9;
    private const int MostRounds = 30;

    /// <summary>Replaces the clusters' own covariances by multiples of one shape.</summary>
    /// <param name="clusters">The estimates of the clusters, each by itself.</param>
    /// <param name="estimator">Supplies the ridge and the variance floor.</param>
    /// <param name="fixedSizes">The sizes, of which only the ratios count, or null if they are to be estimated.</param>
    public static EllipticalCluster[] Impose(EllipticalCluster[] clusters, CovarianceEstimator estimator, double[]? fixedSizes)
    {
        double total = clusters.Sum(cluster => cluster.Weight);
        if (total == 0)
            return clusters;

        // Each scatter gets its own ridge. A ridge added to the shape alone would become the shape, once a cluster has shrunk to a point.
        double[][] ridges = Array.ConvertAll(clusters, cluster => estimator.GetRidge(cluster.Ellipsoid.Center, cluster.Scatter));
        LowerTriangle[] scatters = [.. clusters.Select((cluster, c) => cluster.Scatter.PlusDiagonal(1, ridges[c]))];
        double[] sizes = fixedSizes ?? Array.ConvertAll(clusters, _ => 1.0), ridge;
        LowerTriangle pooled;
        Covariance shape;
        for (int round = 1; ; round++)
        {
            // With the least size at 1, a shape that respects the variance floor makes every cluster respect it.
            double least = sizes.Min();
            sizes = Array.ConvertAll(sizes, size => size / least);
            double[] shares = [.. clusters.Select((cluster, c) => cluster.Weight / total / sizes[c])];
            pooled = clusters.Zip(shares).Aggregate(scatters[0].Times(0), (sum, next) => sum.Plus(next.Second, next.First.Scatter));
            ridge = [.. Enumerable.Range(0, pooled.Size).Select(j => ridges.Select((own, c) => shares[c] * own[j]).Sum())];
            shape = estimator.Floor.Apply(Covariance.WithRidge(pooled, ridge));
            if (fixedSizes is not null || round == MostRounds)
                break;

            double[] next = EstimateSizes(scatters, ridges, shape, estimator.Floor);
            if (next.Zip(sizes).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance * pair.Second))
                break;
            sizes = next;
        }

        // A cluster whose size is its own is singular too if its rows are all alike, so that the ridge alone gives it a size.
        int? singularSlot = estimator.FindSingularSlot(pooled, ridge);
        bool IsPoint(int c) => fixedSizes is null && clusters[c].SingularSlot == 0
            && clusters[c].Scatter.GetDiagonal().Zip(ridges[c]).All(pair => pair.First <= pair.Second);
        return [.. clusters.Select((cluster, c) => cluster with
        {
            Ellipsoid = Ellipsoid.Of(cluster.Ellipsoid.Center, shape.Times(sizes[c])),
            SingularSlot = IsPoint(c) ? 0 : singularSlot,
        })];
    }

    /// <summary>Rounding can leave the scatter of a few equal rows indefinite, so a size is at least what its ridge gives.</summary>
    private static double[] EstimateSizes(LowerTriangle[] scatters, double[][] ridges, Covariance shape, VarianceFloor floor)
    {
        var inverse = shape.Invert();
        var (precisions, leastSize) = (inverse.GetDiagonal(), floor.FindLeastMultiple(shape));
        return [.. scatters.Zip(ridges, (scatter, ridge) =>
            Math.Max(Math.Max(scatter.TraceOfProduct(inverse), RowMath.Dot(ridge, precisions)) / inverse.Size, leastSize))];
    }
}
