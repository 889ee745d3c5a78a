using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>
/// The nearest neighbors of every landmark, and the shortest links that join the groups which those leave apart. Lengths are in
/// <see cref="Unit"/>.
/// </summary>
internal sealed class Neighborhoods
{
    private readonly Matrix _points;
    private readonly NearestPoints _search;
    private readonly ParallelOptions _threads;

    /// <param name="points">The landmarks, which all differ.</param>
    /// <param name="isManhattan">Whether the distance is the Manhattan one, as opposed to the Euclidean one.</param>
    /// <param name="fewest">The fewest neighbors that a graph will use. With the <see cref="Links"/>, even that graph is connected.</param>
    /// <param name="most">The number of neighbors to find, if there are so many other landmarks.</param>
    /// <param name="threads">The number of threads and the cancellation token.</param>
    public Neighborhoods(Matrix points, bool isManhattan, int fewest, int most, ParallelOptions threads)
    {
        (_points, _search, _threads) = (points, new(points, isManhattan), threads);
        int count = Math.Min(most, points.Rows - 1);
        (Neighbors, Distances) = (new int[points.Rows][], new double[points.Rows][]);
        Parallel.For(0, points.Rows, threads, i =>
        {
            (Neighbors[i], Distances[i]) = (new int[count], new double[count]);
            if (count > 0)
                _search.Find((ReadOnlySpan<double>)points[i], Neighbors[i], Distances[i], other => other != i);
        });
        Links = JoinComponents(fewest);
    }

    public int Count => _points.Rows;

    /// <summary>The unit of the lengths, in working units.</summary>
    public double Unit => _search.Unit;

    /// <summary>For each landmark, the indices of its neighbors, nearest first.</summary>
    public int[][] Neighbors { get; }

    /// <summary>The distances to those neighbors.</summary>
    public double[][] Distances { get; }

    public List<(int From, int To, double Length)> Links { get; }

    /// <summary>Whether a landmark has another among its first so many neighbors.</summary>
    public bool IsNeighbor(int landmark, int other, int neighbors) =>
        Neighbors[landmark].AsSpan(0, Math.Min(neighbors, Neighbors[landmark].Length)).Contains(other);

    /// <summary>
    /// Returns each landmark's reach, which is its mean distance to so many neighbors. It is short where the rows are dense. A single
    /// landmark has a reach of 1.
    /// </summary>
    public double[] GetReaches(int neighbors) =>
        Array.ConvertAll(Distances, lengths => lengths.Take(neighbors).DefaultIfEmpty(1).Average());

    /// <summary>Links every component but the largest to the nearest other one, until one is left, as Borůvka's algorithm does.</summary>
    private List<(int From, int To, double Length)> JoinComponents(int neighbors)
    {
        int[] parents = [.. Enumerable.Range(0, Count)];
        int Root(int node)
        {
            while (parents[node] != node)
                node = parents[node] = parents[parents[node]];
            return node;
        }

        foreach (var (i, nearest) in Neighbors.Index())
        {
            foreach (int other in nearest.Take(neighbors))
                parents[Root(i)] = Root(other);
        }

        List<(int From, int To, double Length)> links = [];
        while (true)
        {
            int[] roots = [.. Enumerable.Range(0, Count).Select(Root)];
            var components = Enumerable.Range(0, Count).GroupBy(node => roots[node]).OrderBy(members => members.Count()).ToList();
            if (components.Count == 1)
                return links;
            foreach (var link in components.SkipLast(1).Select(members => FindShortestExit([.. members], roots)))
            {
                if (Root(link.From) == Root(link.To))
                    continue;
                parents[Root(link.From)] = Root(link.To);
                links.Add(link);
            }
        }
    }

    /// <summary>Finds the shortest way out of a component among its members' neighbors, or among all landmarks if there is none.</summary>
    private (int From, int To, double Length) FindShortestExit(int[] members, int[] roots)
    {
        bool IsOutside(int landmark) => roots[landmark] != roots[members[0]];
        (int From, int To, double Length)[] exits =
        [
            .. from member in members
               let rank = Array.FindIndex(Neighbors[member], IsOutside)
               where rank >= 0
               select (member, Neighbors[member][rank], Distances[member][rank]),
        ];
        if (exits is [])
        {
            exits = new (int, int, double)[members.Length];
            Parallel.For(0, members.Length, _threads, k =>
            {
                exits[k].From = members[k];
                _search.Find((ReadOnlySpan<double>)_points[members[k]], new(ref exits[k].To), new(ref exits[k].Length), IsOutside);
            });
        }

        return exits.MinBy(exit => exit.Length);
    }
}
