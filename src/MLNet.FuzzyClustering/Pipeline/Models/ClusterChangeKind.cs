namespace MLNet.FuzzyClustering;

/// <summary>What became of a cluster when a model was retrained or updated.</summary>
public enum ClusterChangeKind
{
    /// <summary>A cluster of the previous model lives on.</summary>
    Kept = 0,

    /// <summary>A cluster continues none of the previous model's. It has new rows, or has split off from another cluster.</summary>
    Born = 1,

    /// <summary>The rows of a previous cluster have joined a cluster that continues another.</summary>
    Merged = 2,

    /// <summary>A previous cluster has few rows left, or none.</summary>
    Lost = 3,
}
