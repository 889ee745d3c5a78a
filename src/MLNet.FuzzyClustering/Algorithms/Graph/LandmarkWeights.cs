namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>Decides how much each landmark counts, so that neither a much repeated row nor a stray one passes for a cluster.</summary>
internal sealed class LandmarkWeights
{
    /// <summary>Up to this many distinct rows may be the values of discrete data, each observed many times.</summary>
    public const int MostDiscreteRows = 30;

    // A landmark is remote if its reach is this many times that of one of its neighbors. It then counts next to nothing.
    private const double RemoteReachRatio = 6, RemoteShare = 1e-12;

    // Lengths that differ by less than this share are taken for the same step of a grid.
    private const double GridTolerance = 1e-3;

    /// <param name="landmarks">The landmarks.</param>
    /// <param name="neighborhoods">Their neighbors.</param>
    /// <param name="neighbors">The usual number of neighbors.</param>
    public LandmarkWeights(Landmarks landmarks, Neighborhoods neighborhoods, int neighbors)
    {
        // A weight is capped at what is usual around it. That keeps the densities of rounded data, whose weights vary smoothly.
        double[] capped = [.. landmarks.Weights.Select((weight, i) => Math.Min(weight, UpperQuartile(
            neighborhoods.Neighbors[i].Take(neighbors).Where(other => neighborhoods.IsNeighbor(other, i, neighbors))
                .Select(other => landmarks.Weights[other]).DefaultIfEmpty(weight))))];

        // On a grid, equal rows are separate observations that were rounded. Elsewhere they are copies, which add no evidence.
        // A large grid in which even the rarest cell is repeated has been copied too.
        double observation = !IsOnGrid(neighborhoods) ? UpperQuartile(capped)
            : landmarks.Count <= MostDiscreteRows ? landmarks.RowWeight
            : Math.Max(landmarks.RowWeight, capped.Min());
        All = Array.ConvertAll(capped, weight => weight / observation);

        double[] reaches = neighborhoods.GetReaches(neighbors);
        IsRemote = [.. reaches.Select((reach, i) =>
            All[i] < neighbors && neighborhoods.Neighbors[i].Any(other => reach > RemoteReachRatio * reaches[other]))];
        WithoutRemote = [.. All.Select((weight, i) => IsRemote[i] ? RemoteShare * Math.Min(weight, 1) : weight)];
    }

    /// <summary>The weight of each landmark, on a scale on which an independent observation has about 1.</summary>
    public double[] All { get; }

    /// <summary>Whether each landmark lies far out from a denser group, and is not heavy enough to be a group by itself.</summary>
    public bool[] IsRemote { get; }

    /// <summary>The same weights, but tiny for the remote landmarks.</summary>
    public double[] WithoutRemote { get; }

    private static double UpperQuartile(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length * 3 / 4];
    }

    /// <summary>Whether most landmarks have their nearest neighbor at one and the same distance, the shortest of all.</summary>
    private static bool IsOnGrid(Neighborhoods neighborhoods)
    {
        double[] nearest = neighborhoods.GetReaches(neighbors: 1);
        double step = nearest.Min();
        return 2 * nearest.Count(length => length <= (1 + GridTolerance) * step) > nearest.Length;
    }
}
