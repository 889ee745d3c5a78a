using System.Collections;
using MLNet.FuzzyClustering.Tables.Describing;

namespace MLNet.FuzzyClustering;

/// <summary>The result of <c>DescribeClusters</c>: a list of the clusters, in which index 0 has label 1.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The plural already says that it is a list.")]
public sealed class ClusterDescriptions : IReadOnlyList<ClusterDescription>
{
    private readonly IReadOnlyList<ClusterDescription> _clusters;

    internal ClusterDescriptions(ClusterDescription[] clusters, ColumnSummary[] allRows, long skippedRows, double coreThreshold) =>
        (_clusters, AllRows, SkippedRows, CoreThreshold) = (clusters, Array.AsReadOnly(allRows), skippedRows, coreThreshold);

    /// <summary>The number of clusters.</summary>
    public int Count => _clusters.Count;

    /// <summary>The values of each described column in the rows of all the clusters together.</summary>
    public IReadOnlyList<ColumnSummary> AllRows { get; }

    /// <summary>The number of rows that have a cluster and a positive weight.</summary>
    public long NumberOfRows => _clusters.Sum(cluster => cluster.NumberOfRows);

    /// <summary>The number of rows of positive weight that are left out, because the model could not score them.</summary>
    public long SkippedRows { get; }

    /// <summary>The membership from which a row belongs to its cluster's core.</summary>
    public double CoreThreshold { get; }

    /// <summary>Returns the cluster whose label is 1 more than the index.</summary>
    /// <param name="index">The index, from 0.</param>
    public ClusterDescription this[int index] => _clusters[index];

    /// <summary>Enumerates the clusters in the order of their labels.</summary>
    public IEnumerator<ClusterDescription> GetEnumerator() => _clusters.GetEnumerator();

    /// <summary>Returns the typical values and the shares as cells of text, for a program that lays the table out itself.</summary>
    /// <param name="isClusteredOn">Whether to show the columns that were clustered on, or the others. Free text is not shown.</param>
    /// <param name="maximumNumberOfColumns">The most columns to show. Those are taken in which the clusters differ most.</param>
    /// <returns>
    /// A line for each number, and for up to eight values of each category. It has a title, a cell for each cluster, and one for all rows.
    /// </returns>
    public IReadOnlyList<IReadOnlyList<string>> GetTable(bool isClusteredOn, int maximumNumberOfColumns = int.MaxValue) =>
        DescriptionText.Tabulate(this, isClusteredOn, maximumNumberOfColumns).Rows;

    /// <summary>Returns plain text tables of the clusters' sizes and traits, their typical values, and their overlap.</summary>
    public override string ToString() => DescriptionText.Format(this);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
