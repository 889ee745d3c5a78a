using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Diagnostics;

/// <summary>
/// A few rows that lie close together, far from every center. An objective can gain more from splitting a large cluster than from giving
/// these rows a center, so a search by the objective alone may miss them. Such groups are used for a warning, and for additional starts
/// when the count is chosen automatically.
/// </summary>
/// <param name="Mean">The weighted mean of the group's rows, in working units.</param>
/// <param name="Weight">The group's weight in the sample, which estimates its weight in all the data, in working units.</param>
/// <param name="Cluster">The index of the center that is nearest to the mean.</param>
/// <param name="Gap">The distance (not squared) from the mean to that center, in working units.</param>
internal sealed record OutlyingGroup(double[] Mean, double Weight, int Cluster, double Gap)
{
    // In this class a radius is the distance from the center within which this share of the rows' weight lies.
    private const double ShareWithinRadius = 0.9;

    // The gap must exceed this many radii, both of the clusters and of the group itself.
    private const double LeastGap = 3;

    // A group's radius is measured on the rows that are closer to its mean than this share of the gap.
    private const double NeighborhoodShare = 0.75;

    // A group needs this many rows, because fewer can lie together by chance.
    private const int FewestRows = 5;

    // At most this many distant rows are tried as the seed of a group.
    private const int MostSeeds = 200;

    /// <summary>
    /// Finds the outlying groups in a sample, given the centers (clusters x features, in working units). The groups that would gain most
    /// from a center come first. Sparse rows are not searched.
    /// </summary>
    public static List<OutlyingGroup> Find(Matrix centers, HeldRows sample, CancellationToken cancellation)
    {
        if (sample.IsSparse)
            return [];
        var (outer, radius) = ReadOuterRows(centers, sample, cancellation);
        var (groups, seen) = (new List<OutlyingGroup>(), new HashSet<OuterRow>());
        var seeds = outer.Where(row => row.Distance > LeastGap * radius).OrderByDescending(row => row.Distance);
        foreach (var seed in seeds.Where(seen.Add).Take(MostSeeds))
        {
            cancellation.ThrowIfCancellationRequested();
            var members = outer.FindAll(row => Distance(row.Values, seed.Values) < row.Distance);
            seen.UnionWith(members);
            if (members.Count < FewestRows)
                continue;

            // Rows between the group and the center count toward the group's radius too. That rules out the end of a cluster's tail,
            // because a tail has more rows on the way than at its end.
            var group = FromMembers(members, centers, centers[seed.Cluster].ToArray());
            (float Distance, float Weight)[] neighborhood = [.. outer
                .Select(row => ((float)Distance(row.Values, group.Mean), row.Weight))
                .Where(row => row.Item1 < NeighborhoodShare * group.Gap)];
            if (neighborhood.Length >= FewestRows && group.Gap > LeastGap * Math.Max(RadiusOf(neighborhood), radius)
                && groups.TrueForAll(other => Distance(other.Mean, group.Mean) > group.Gap / LeastGap))
            {
                groups.Add(group);
            }
        }

        return [.. groups.OrderByDescending(group => group.Weight * group.Gap * group.Gap)];
    }

    /// <summary>Computes the mean, weight, nearest center and gap of a group.</summary>
    /// <param name="members">The rows of the group.</param>
    /// <param name="centers">The centers of the solution (clusters x features).</param>
    /// <param name="fallback">Supplies the mean's coordinate for a feature that is missing in all the members.</param>
    private static OutlyingGroup FromMembers(List<OuterRow> members, Matrix centers, double[] fallback)
    {
        double[] mean = [.. fallback.Select((coordinate, j) => members.FindAll(row => !double.IsNaN(row.Values[j])) is [_, ..] observed
            ? observed.Sum(row => row.Weight * row.Values[j]) / observed.Sum(row => (double)row.Weight)
            : coordinate)];
        var (gap, cluster) = Enumerable.Range(0, centers.Rows).Min(c => (Distance(centers[c], mean), c));
        return new(mean, members.Sum(row => (double)row.Weight), cluster, gap);
    }

    /// <summary>
    /// Returns the rows that are more than half the minimum gap from their nearest center, since only those can be nearer to a group than
    /// to that center. It also returns one radius for all the clusters together, because the radius of a single center that lies between
    /// two groups is meaningless.
    /// </summary>
    private static (List<OuterRow> Rows, double Radius) ReadOuterRows(Matrix centers, HeldRows sample, CancellationToken cancellation)
    {
        var points = new PackedPoints(centers);
        var (distances, rows) = (Panel.Unaligned(points.PaddedCount), new List<AssignedRow>());
        foreach (var block in sample.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            block.ComputeDistances(points, distances);
            for (int i = 0; i < block.Count; i++)
            {
                int nearest = 0;
                for (int c = 1; c < centers.Rows; c++)
                    nearest = distances[i, c] < distances[i, nearest] ? c : nearest;
                rows.Add(new(block, i, nearest, MathF.Sqrt(distances[i, nearest]), block.Weights.Values[i]));
            }
        }

        double radius = RadiusOf([.. rows.Select(row => (row.Distance, row.Weight))]);
        return ([.. rows.Where(row => row.Distance > LeastGap / 2 * radius).Select(row => row.Copy(centers.Columns))], radius);
    }

    private static double RadiusOf((float Distance, float Weight)[] rows) =>
        new WeightedValues([.. rows.Select(row => row.Distance)], [.. rows.Select(row => row.Weight)]).Quantile(ShareWithinRadius);

    /// <summary>
    /// Returns the Euclidean distance. If values are missing it is the partial distance: the sum over the features that both points have,
    /// scaled up to all the features. It is NaN if they have no feature in common.
    /// </summary>
    private static double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (TensorPrimitives.Distance(x, y) is var whole && !double.IsNaN(whole))
            return whole;
        var (sum, observed) = (0.0, 0);
        for (int j = 0; j < x.Length; j++)
        {
            if (x[j] - y[j] is var difference && !double.IsNaN(difference))
                (sum, observed) = (sum + (difference * difference), observed + 1);
        }

        return Math.Sqrt(sum * x.Length / observed);
    }

    /// <summary>A reference to a row in its block, with its nearest center and its distance (not squared) to that center.</summary>
    private readonly record struct AssignedRow(RowBlock Block, int Index, int Cluster, float Distance, float Weight)
    {
        public OuterRow Copy(int dimensions)
        {
            double[] values = [.. Enumerable.Repeat(double.NaN, dimensions)];
            Block.CopyObserved(Index, values);
            return new(values, Weight, Cluster, Distance);
        }
    }

    /// <summary>
    /// A copy of a row that is far from every center, with its nearest center and its distance (not squared) to that center.
    /// </summary>
    private sealed record OuterRow(double[] Values, float Weight, int Cluster, double Distance);
}
