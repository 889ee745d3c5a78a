namespace MLNet.FuzzyClustering;

/// <summary>
/// The criterion that chooses the number of clusters. The validity indices are those of <see cref="FuzzyClusteringMetrics"/>. Each member
/// says whether the largest or the smallest value wins.
/// </summary>
public enum ClusterCountCriterion
{
    /// <summary>
    /// The default. It chooses the best balance of separation, fit, an elbow in the scatter and a small number of clusters. If the clusters
    /// are round Gaussians, it chooses as <see cref="SphericalBic"/> does. Its score is at most 1, and larger is better.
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

    /// <summary>
    /// The smallest <see cref="StabilityMetrics.FuzzyVariability"/> (fBPSE). It costs one more fit for each bootstrap sample.
    /// </summary>
    FuzzyVariability = 14,

    /// <summary>
    /// The smallest <see cref="StabilityMetrics.HardVariability"/> (hBPSE). It costs one more fit for each bootstrap sample.
    /// </summary>
    HardVariability = 15,

    /// <summary>
    /// The sharpest bend of the Xie-Beni curve (Glenn, Zare and Gader, 2015). A peak also counts as a bend. Its values are angles in
    /// degrees, and the smallest wins. The first and last counts of the range have no value.
    /// </summary>
    XieBeniKnee = 16,

    /// <summary>
    /// The smallest BIC of a mixture of round Gaussians with one variance, placed at the clusters' means. It works with any estimator.
    /// </summary>
    SphericalBic = 17,

    /// <summary>
    /// The smallest <see cref="IInformationCriteria.Bic"/>, for a model that has one. It cannot choose the count of Bayesian possibilistic
    /// c-means with <see cref="WeightSpace.Grid"/>, <see cref="WeightSpace.Sampled"/> or <see cref="WeightSpace.Custom"/>, whose BIC is not
    /// comparable between counts. For a Gaussian mixture with <see cref="CovarianceType.Auto"/>, it chooses the smallest count whose BIC
    /// is not significantly above the lowest.
    /// </summary>
    Bic = 18,

    /// <summary>The smallest <see cref="IInformationCriteria.Aic"/>, for a model that has one.</summary>
    Aic = 19,
}
