namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>The classes of a fit's labeled rows, and the cluster that stands for each.</summary>
/// <param name="Names">The name of each class, in the order of its number in the side column.</param>
/// <param name="Clusters">The index of each class's cluster. The other clusters are free to take groups without labels.</param>
internal sealed record KnownClasses(string[] Names, int[] Clusters)
{
    /// <summary>Returns the number of each cluster's class, from 1, or 0 for a cluster that has none.</summary>
    public int[] GetClassNumbers(int clusters) => [.. Enumerable.Range(0, clusters).Select(c => Array.IndexOf(Clusters, c) + 1)];

    /// <summary>Returns the name of each cluster's class, or null for a cluster that has none.</summary>
    public string?[] GetClusterNames(int clusters) =>
        Array.ConvertAll(GetClassNumbers(clusters), number => number > 0 ? Names[number - 1] : null);

    /// <summary>Returns an order of clusters in which the given ones, one for each class, stand in the places of the classes.</summary>
    /// <param name="ofClasses">The cluster that is to stand for each class.</param>
    /// <param name="all">All the clusters, in the order in which the rest fill the other places.</param>
    public int[] Arrange(int[] ofClasses, IReadOnlyCollection<int> all)
    {
        Queue<int> free = new(all.Except(ofClasses));
        return Array.ConvertAll(GetClassNumbers(all.Count), number => number > 0 ? ofClasses[number - 1] : free.Dequeue());
    }
}
