namespace MLNet.FuzzyClustering;

/// <summary>The ways in which new rows can differ from a model's training rows.</summary>
[Flags]
public enum DriftKinds
{
    /// <summary>No difference was found.</summary>
    None = 0,

    /// <summary>The level, the spread or the share of missing values of a feature has changed.</summary>
    Slots = 1,

    /// <summary>More rows lie farther from their cluster than nearly all training rows did, as those of a new cluster do.</summary>
    UnfamiliarRows = 2,

    /// <summary>The rows are on the whole farther from their clusters, or nearer.</summary>
    Distances = 4,

    /// <summary>The clusters have other shares of the rows.</summary>
    ClusterShares = 8,

    /// <summary>More rows cannot be scored.</summary>
    UnscoredRows = 16,
}
