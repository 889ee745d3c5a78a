namespace MLNet.FuzzyClustering;

/// <summary>A choice among the indices of <see cref="FuzzyClusteringMetrics"/>. Costs are for each row.</summary>
[Flags]
public enum ValidityIndices
{
    /// <summary>No index. The agreement with a label is still computed.</summary>
    None = 0,

    /// <summary><see cref="FuzzyClusteringMetrics.PartitionCoefficient"/>.</summary>
    PartitionCoefficient = 1 << 0,

    /// <summary><see cref="FuzzyClusteringMetrics.PartitionEntropy"/>.</summary>
    PartitionEntropy = 1 << 1,

    /// <summary><see cref="FuzzyClusteringMetrics.ModifiedPartitionCoefficient"/>.</summary>
    ModifiedPartitionCoefficient = 1 << 2,

    /// <summary><see cref="FuzzyClusteringMetrics.ChenLinkens"/>.</summary>
    ChenLinkens = 1 << 3,

    /// <summary><see cref="FuzzyClusteringMetrics.CompensatedChenLinkens"/>.</summary>
    CompensatedChenLinkens = 1 << 4,

    /// <summary><see cref="FuzzyClusteringMetrics.XieBeni"/>.</summary>
    XieBeni = 1 << 5,

    /// <summary><see cref="FuzzyClusteringMetrics.Kwon"/>.</summary>
    Kwon = 1 << 6,

    /// <summary><see cref="FuzzyClusteringMetrics.FukuyamaSugeno"/>.</summary>
    FukuyamaSugeno = 1 << 7,

    /// <summary><see cref="FuzzyClusteringMetrics.ZahidSC"/>, which costs the square of the clusters.</summary>
    ZahidSC = 1 << 8,

    /// <summary><see cref="FuzzyClusteringMetrics.Pbmf"/>, which reads the data a second time.</summary>
    Pbmf = 1 << 9,

    /// <summary><see cref="FuzzyClusteringMetrics.FuzzyHypervolume"/>, which costs the clusters times the square of the features.</summary>
    FuzzyHypervolume = 1 << 10,

    /// <summary><see cref="FuzzyClusteringMetrics.PartitionDensity"/>, which costs as much again on a second reading.</summary>
    PartitionDensity = 1 << 11,

    /// <summary><see cref="FuzzyClusteringMetrics.FuzzySilhouette"/>, which costs the square of its sample in all.</summary>
    FuzzySilhouette = 1 << 12,

    /// <summary>The eight indices that take one reading of the data, and time in proportion to the clusters and the features.</summary>
    Inexpensive = PartitionCoefficient | PartitionEntropy | ModifiedPartitionCoefficient | ChenLinkens | CompensatedChenLinkens
        | XieBeni | Kwon | FukuyamaSugeno,

    /// <summary>All 13.</summary>
    All = Inexpensive | ZahidSC | Pbmf | FuzzyHypervolume | PartitionDensity | FuzzySilhouette,
}
