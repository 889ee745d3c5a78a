using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The pass of the elliptical algorithms. It sums each cluster's weighted moments, from which its next mean and covariance are computed.
/// </summary>
internal sealed class MomentsPass(Ellipsoid[] ellipsoids, Dissimilarities dissimilarities, MembershipRule rule)
    : WeighingPass(dissimilarities, rule)
{
    public override object?[] Arguments => [ellipsoids, Dissimilarities, Rule];

    protected override int AlgorithmStatisticsLength => checked(ellipsoids.Length * ellipsoids[0].MomentsLength);

    protected override int AlgorithmSpareColumns => ellipsoids[0].SpareColumns;

    /// <summary>Creates a pass in which each row gives all its weight to the nearest ellipsoid.</summary>
    public static MomentsPass OfNearestRows(Ellipsoid[] ellipsoids) =>
        new(ellipsoids, new EllipticalDistances(ellipsoids), SoftMinimum.Hard);

    /// <summary>Returns one cluster's part of the statistics. Its first element is the cluster's total weight.</summary>
    public static Span<double> GetMoments(Span<double> statistics, Ellipsoid ellipsoid, int index) =>
        statistics.Slice(index * ellipsoid.MomentsLength, ellipsoid.MomentsLength);

    protected override void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics)
    {
        for (int c = 0; c < ellipsoids.Length; c++)
        {
            var moments = GetMoments(statistics, ellipsoids[c], c);
            ellipsoids[c].AddMoments<T>(block.AsDense().Values, block.PaddedCount, weights.Slice(c, 1), spare, moments);
        }
    }
}
