namespace MLNet.FuzzyClustering;

/// <summary>How infinite Bayesian fuzzy clustering looks for the most probable number of clusters.</summary>
public enum ClusterCountSearch
{
    /// <summary>
    /// Fits every count, going up by adding a center and then down by removing one. It is the faster of the two searches.
    /// </summary>
    Sweep,

    /// <summary>Algorithm 2 of Glenn, Zare and Gader (2015), in which particles jump between counts at random.</summary>
    ParticleFilter,
}
