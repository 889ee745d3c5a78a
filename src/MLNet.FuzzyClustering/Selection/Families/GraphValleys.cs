using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>The clusters of a graph model whose borders are all valleys, as evidence against round and elliptical models.</summary>
internal sealed class GraphValleys
{
    // Two clusters wind around each other if a linear discriminant misplaces shares of them that sum to more than this.
    private const double LargestLinearError = 0.15;

    // Clusters of fewer rows than this are not tested.
    private const double FewestRows = 10;

    // In more features than this, the difference of the means stands in for the discriminant.
    private const int MostFeatures = 32;

    // The discriminant's covariance gets this share of its mean variance as a ridge.
    private const double Ridge = 1e-6;

    // Empty gaps set the clusters apart if the rows have, on average, less than this much membership outside their own cluster. In up to
    // this many features, such a graph would have found the other valleys too.
    private const double LargestSpill = 0.003;
    private const int MostSpatialFeatures = 3;

    private readonly SamplePartition _graph;

    public GraphValleys(SamplePartition graph, CancellationToken cancellation)
    {
        _graph = graph;
        var rows = graph.Rows;
        int[] large = [.. Enumerable.Range(0, graph.Sizes.Length).Where(c => graph.Sizes[c] >= FewestRows)];
        double spill = graph.Memberships.Zip(rows.Counts, (degrees, count) => count * (1 - degrees.Max())).Sum() / rows.Total;
        AreWinding = HasWindingPair(large, cancellation);
        AreShapes = AreWinding || (large.Length > 1 && rows.Dimensions <= MostSpatialFeatures && spill < LargestSpill);
    }

    /// <summary>Whether two of the clusters wind around each other, so that no straight border can part them.</summary>
    public bool AreWinding { get; }

    /// <summary>
    /// Whether the clusters are shapes, which a convex model can only trace with pieces. The joint of two such pieces looks like a valley
    /// when they are projected on a line, so a border inside one of these clusters is not to be trusted.
    /// </summary>
    public bool AreShapes { get; }

    /// <summary>Returns the graph's cluster that holds most of another model's cluster, and the observations that lie outside it.</summary>
    public (int Home, double Crossing) Locate(int[] members)
    {
        var (home, inside) = members.GroupBy(row => _graph.Labels[row], (label, part) => (label, Size: _graph.Rows.GetSize([.. part])))
            .DefaultIfEmpty().MaxBy(part => part.Size);
        return (home, _graph.Rows.GetSize(members) - inside);
    }

    private bool HasWindingPair(int[] clusters, CancellationToken cancellation)
    {
        var covariances = _graph.Rows.Dimensions > MostFeatures ? null
            : clusters.ToDictionary(c => c, c => _graph.Rows.GetCovariance(_graph.Members[c], _graph.Means[c]));
        bool Wind(int first, int second)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] direction = _graph.GetDifference(first, second);
            if (covariances?[first].Plus(1, covariances[second]) is { } sum)
            {
                double[] ridge = [.. Enumerable.Repeat(Ridge * sum.GetDiagonal().Average(), sum.Size)];
                direction = Covariance.TryCreate(sum.PlusDiagonal(1, ridge))?.Solve(direction) ?? direction;
            }

            return FindLeastError(_graph.Project(first, direction), _graph.Project(second, direction)) > LargestLinearError;
        }

        return clusters.Any(second => clusters.Any(first => first < second && Wind(first, second)));
    }

    /// <summary>Returns the least sum of the shares of two projected clusters that one threshold puts on the wrong side.</summary>
    private static double FindLeastError((double Place, double Count)[] lower, (double Place, double Count)[] upper)
    {
        double lowerSize = lower.Sum(row => row.Count), upperSize = upper.Sum(row => row.Count), error = 1;
        return lower.Select(row => (row.Place, Change: -row.Count / lowerSize))
            .Concat(upper.Select(row => (row.Place, Change: row.Count / upperSize)))
            .OrderBy(row => row.Place).Min(row => error += row.Change);
    }
}
