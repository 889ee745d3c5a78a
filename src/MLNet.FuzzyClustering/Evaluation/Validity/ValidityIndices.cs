namespace MLNet.FuzzyClustering;

/// <summary>
/// Selects which indices of <see cref="FuzzyClusteringMetrics"/> are computed. The costs given here are per row, unless stated otherwise.
/// </summary>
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

    /// <summary><see cref="FuzzyClusteringMetrics.ZahidSC"/>, whose cost grows with the square of the number of clusters.</summary>
    ZahidSC = 1 << 8,

    /// <summary><see cref="FuzzyClusteringMetrics.Pbmf"/>, which reads the data a second time.</summary>
    Pbmf = 1 << 9,

    /// <summary>
    /// <see cref="FuzzyClusteringMetrics.FuzzyHypervolume"/>, whose cost grows with the number of clusters times the square of the number
    /// of features.
    /// </summary>
    FuzzyHypervolume = 1 << 10,

    /// <summary>
    /// <see cref="FuzzyClusteringMetrics.PartitionDensity"/>, which needs the hypervolume, and then a second pass over the data that costs
    /// as much again.
    /// </summary>
    PartitionDensity = 1 << 11,

    /// <summary><see cref="FuzzyClusteringMetrics.FuzzySilhouette"/>, whose total cost grows with the square of its sample size.</summary>
    FuzzySilhouette = 1 << 12,

    /// <summary>
    /// The eight indices that need only one pass over the data, and whose cost is proportional to the numbers of clusters and features.
    /// </summary>
    Inexpensive = PartitionCoefficient | PartitionEntropy | ModifiedPartitionCoefficient | ChenLinkens | CompensatedChenLinkens
        | XieBeni | Kwon | FukuyamaSugeno,

    /// <summary>All 13 indices.</summary>
    All = Inexpensive | ZahidSC | Pbmf | FuzzyHypervolume | PartitionDensity | FuzzySilhouette,
}
