using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>
/// A few rows that lie together, far from every center. An objective can gain more from halving a large cluster than from serving them,
/// so no search by the objective alone can be trusted to give them a center.
/// </summary>
/// <param name="Mean">In working units.</param>
/// <param name="Weight">That of the data that the rows stand for, in working units.</param>
/// <param name="Cluster">The nearest center.</param>
/// <param name="Gap">The distance from the mean to that center.</param>
internal sealed record RemoteGroup(double[] Mean, double Weight, int Cluster, double Gap)
{
    // A radius is the distance from a center within which this share of its rows lie.
    private const double ShareWithinRadius = 0.9;

    // The gap is at least so many radii, both of the cluster and of the group. The group's rows are those within a share of it.
    private const double LeastGap = 3, Reach = 0.75;

    // Fewer rows can lie together by chance.
    private const int FewestRows = 5;

    private const int MostSeeds = 200;

    /// <summary>The groups that would gain most from a center come first. Sparse rows are not searched.</summary>
    public static List<RemoteGroup> Find(Matrix centers, RowSet sample, CancellationToken cancellation)
    {
        var outer = sample.IsSparse ? [] : ReadOuterRows(centers, sample, cancellation);
        var (groups, seen) = (new List<RemoteGroup>(), new HashSet<OuterRow>());
        var seeds = outer.Where(row => row.Distance > LeastGap * row.Radius).OrderByDescending(row => row.Distance);
        foreach (var seed in seeds.Where(seen.Add).Take(MostSeeds))
        {
            cancellation.ThrowIfCancellationRequested();
            var members = outer.FindAll(row => Distance(row.Values, seed.Values) < row.Distance);
            seen.UnionWith(members);
            if (members.Count >= FewestRows && Test(members, outer, centers) is { } group
                && groups.TrueForAll(other => Distance(other.Mean, group.Mean) > group.Gap / LeastGap))
            {
                groups.Add(group);
            }
        }

        return [.. groups.OrderByDescending(group => group.Weight * group.Gap * group.Gap)];
    }

    private static RemoteGroup? Test(List<OuterRow> members, List<OuterRow> outer, Matrix centers)
    {
        var (mean, weight) = (new double[centers.Columns], members.Sum(row => (double)row.Weight));
        members.ForEach(row => RowMath.AddScaled(mean, row.Weight / weight, row.Values));
        var (gap, cluster) = Enumerable.Range(0, centers.Rows).Min(c => (Distance(centers[c], mean), c));

        // The rows on the way to the center count toward the radius too. A tail has more of those than it has at its end.
        (float Distance, float Weight)[] around =
            [.. outer.Select(row => (Distance: (float)Distance(row.Values, mean), row.Weight)).Where(row => row.Distance < Reach * gap)];
        return around.Length >= FewestRows && gap > LeastGap * Math.Max(RadiusOf(around), members.Max(row => row.Radius))
            ? new(mean, weight, cluster, gap)
            : null;
    }

    /// <summary>The complete rows that are at least halfway to the least gap, since only those can be nearer to a group.</summary>
    private static List<OuterRow> ReadOuterRows(Matrix centers, RowSet sample, CancellationToken cancellation)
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

        // A cluster that is mostly one repeated row has no radius of its own.
        double usual = RadiusOf([.. rows.Select(row => (row.Distance, row.Weight))]);
        var radii = rows.GroupBy(row => row.Cluster, row => (row.Distance, row.Weight))
            .ToDictionary(cluster => cluster.Key, cluster => Math.Max(RadiusOf([.. cluster]), usual));
        return
        [
            .. rows.Where(row => row.Distance > LeastGap / 2 * radii[row.Cluster])
                .Select(row => new OuterRow(row.Copy(centers.Columns), row.Weight, row.Distance, radii[row.Cluster]))
                .Where(row => RowMath.AreFinite(row.Values)),
        ];
    }

    private static double RadiusOf((float Distance, float Weight)[] rows) =>
        new WeightedValues([.. rows.Select(row => row.Distance)], [.. rows.Select(row => row.Weight)]).Quantile(ShareWithinRadius);

    private static double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => TensorPrimitives.Distance(x, y);

    private readonly record struct PlacedRow(RowBlock Block, int Index, int Cluster, float Distance, float Weight)
    {
        public double[] Copy(int dimensions)
        {
            double[] values = [.. Enumerable.Repeat(double.NaN, dimensions)];
            Block.CopyObserved(Index, values);
            return values;
        }
    }

    /// <summary>A row with its distance from the nearest center, and the radius of that center's cluster.</summary>
    private sealed record OuterRow(double[] Values, float Weight, double Distance, double Radius);
}
