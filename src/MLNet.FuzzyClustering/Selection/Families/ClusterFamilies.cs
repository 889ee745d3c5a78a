namespace MLNet.FuzzyClustering;

/// <summary>The kinds of model among which <see cref="AutoClusteringTrainer"/> chooses, from the simplest to the most flexible.</summary>
[Flags]
public enum ClusterFamilies
{
    /// <summary>No family. It is not a valid choice.</summary>
    None = 0,

    /// <summary>Round clusters of similar spread: a <see cref="FuzzyCMeansModel"/>.</summary>
    Round = 1,

    /// <summary>Round clusters among outliers: a <see cref="FuzzyCMeansModel"/> with a noise cluster.</summary>
    NoiseAware = 2,

    /// <summary>Elliptical clusters of any size: a <see cref="GaussianMixtureModel"/>.</summary>
    Elliptical = 4,

    /// <summary>Clusters of any shape: a <see cref="FuzzyGraphClusteringModel"/>.</summary>
    Graph = 8,

    /// <summary>All the families.</summary>
    All = Round | NoiseAware | Elliptical | Graph,
}
