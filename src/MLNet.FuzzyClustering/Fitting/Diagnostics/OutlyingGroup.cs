using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Diagnostics;

/// <summary>
/// A few rows that lie together, far from every center. An objective can gain more from halving a large cluster than from serving them,
/// so no search by the objective alone can be trusted to give them a center.
/// </summary>
/// <param name="Mean">In working units.</param>
/// <param name="Weight">That of the data that the rows stand for, in working units.</param>
/// <param name="Cluster">The nearest center.</param>
/// <param name="Gap">The distance from the mean to that center.</param>
internal sealed record OutlyingGroup(double[] Mean, double Weight, int Cluster, double Gap)
{
    // A radius is the distance from their centers within which this share of the rows lie.
    private const double ShareWithinRadius = 0.9;

    // The gap is at least so many radii, both of the clusters and of the group. The group's rows are those within a share of it.
    private const double LeastGap = 3, Reach = 0.75;

    // Fewer rows can lie together by chance.
    private const int FewestRows = 5;

    private const int MostSeeds = 200;

    /// <summary>The groups that would gain most from a center come first. Sparse rows are not searched.</summary>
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

            // The rows on the way to the center count toward the group's radius too. A tail has more of those than it has at its end.
            var group = Gather(members, centers, centers[seed.Cluster].ToArray());
            (float Distance, float Weight)[] around =
                [.. outer.Select(row => ((float)Distance(row.Values, group.Mean), row.Weight)).Where(row => row.Item1 < Reach * group.Gap)];
            if (around.Length >= FewestRows && group.Gap > LeastGap * Math.Max(RadiusOf(around), radius)
                && groups.TrueForAll(other => Distance(other.Mean, group.Mean) > group.Gap / LeastGap))
            {
                groups.Add(group);
            }
        }

        return [.. groups.OrderByDescending(group => group.Weight * group.Gap * group.Gap)];
    }

    /// <param name="members">The rows of the group.</param>
    /// <param name="centers">Those of the fit.</param>
    /// <param name="fallback">Gives the coordinates that none of the rows has.</param>
    private static OutlyingGroup Gather(List<OuterRow> members, Matrix centers, double[] fallback)
    {
        double[] mean = [.. fallback.Select((coordinate, j) => members.FindAll(row => !double.IsNaN(row.Values[j])) is [_, ..] observed
            ? observed.Sum(row => row.Weight * row.Values[j]) / observed.Sum(row => (double)row.Weight)
            : coordinate)];
        var (gap, cluster) = Enumerable.Range(0, centers.Rows).Min(c => (Distance(centers[c], mean), c));
        return new(mean, members.Sum(row => (double)row.Weight), cluster, gap);
    }

    /// <summary>
    /// The rows that are at least halfway to the least gap, since only those can be nearer to a group. The radius is that of all the
    /// clusters together: a center that lies between two groups has no radius of its own that means anything.
    /// </summary>
    private static (List<OuterRow> Rows, double Radius) ReadOuterRows(Matrix centers, HeldRows sample, CancellationToken cancellation)
    {
        var points = new PackedPoints(centers);
        var (distances, rows) = (Panel.Transient(points.PaddedCount), new List<PlacedRow>());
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

    /// <summary>Where values are missing, the partial distance. It is NaN if the two have no feature in common.</summary>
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

    private readonly record struct PlacedRow(RowBlock Block, int Index, int Cluster, float Distance, float Weight)
    {
        public OuterRow Copy(int dimensions)
        {
            double[] values = [.. Enumerable.Repeat(double.NaN, dimensions)];
            Block.CopyObserved(Index, values);
            return new(values, Weight, Cluster, Distance);
        }
    }

    /// <summary>A row with its nearest center, and its distance from that.</summary>
    private sealed record OuterRow(double[] Values, float Weight, int Cluster, double Distance);
}
