namespace MLNet.FuzzyClustering;

/// <summary>
/// What decides the number of clusters. Each index is that of <see cref="FuzzyClusteringMetrics"/>, in its own direction.
/// </summary>
public enum ClusterCountCriterion
{
    /// <summary>
    /// The default: the best balance of separation, fit, an elbow and few clusters, or <see cref="SphericalBic"/> where the clusters
    /// are round Gaussians. Its score is at most 1, and larger is better.
    /// </summary>
    Consensus = 0,

    /// <summary>The largest partition coefficient. It favors few clusters.</summary>
    PartitionCoefficient = 1,

    /// <summary>The smallest partition entropy. It favors few clusters.</summary>
    PartitionEntropy = 2,

    /// <summary>The largest modified partition coefficient.</summary>
    ModifiedPartitionCoefficient = 3,

    /// <summary>The largest Chen-Linkens index.</summary>
    ChenLinkens = 4,

    /// <summary>The largest compensated Chen-Linkens index.</summary>
    CompensatedChenLinkens = 5,

    /// <summary>The smallest Xie-Beni index.</summary>
    XieBeni = 6,

    /// <summary>The smallest Kwon index.</summary>
    Kwon = 7,

    /// <summary>The smallest Fukuyama-Sugeno index.</summary>
    FukuyamaSugeno = 8,

    /// <summary>The largest SC index of Zahid et al.</summary>
    ZahidSC = 9,

    /// <summary>The largest PBMF index.</summary>
    Pbmf = 10,

    /// <summary>The smallest fuzzy hypervolume. Its values are logarithms.</summary>
    FuzzyHypervolume = 11,

    /// <summary>The largest partition density.</summary>
    PartitionDensity = 12,

    /// <summary>The largest fuzzy silhouette.</summary>
    FuzzySilhouette = 13,

    /// <summary>The smallest <see cref="StabilityMetrics.FuzzyVariability"/> (fBPSE). It takes a fit for each bootstrap sample.</summary>
    FuzzyVariability = 14,

    /// <summary>The smallest <see cref="StabilityMetrics.HardVariability"/> (hBPSE). It takes a fit for each bootstrap sample.</summary>
    HardVariability = 15,

    /// <summary>
    /// The sharpest bend of the Xie-Beni curve (Glenn, Zare and Gader, 2015). A peak counts too. Its values are angles in degrees,
    /// which the two ends of the range do not have.
    /// </summary>
    XieBeniKnee = 16,

    /// <summary>The smallest BIC of round Gaussians with one variance, placed on the clusters. It serves any estimator.</summary>
    SphericalBic = 17,

    /// <summary>The smallest <see cref="IInformationCriteria.Bic"/>, for a model that has one.</summary>
    Bic = 18,

    /// <summary>The smallest <see cref="IInformationCriteria.Aic"/>, for a model that has one.</summary>
    Aic = 19,
}
