namespace MLNet.FuzzyClustering;

/// <summary>The shapes that elliptical clusters may have. Each cluster has a covariance of its own.</summary>
public enum CovarianceType
{
    /// <summary>
    /// Any ellipsoid: a full covariance matrix. It allows at most 256 features, and needs several times as many rows as features in each
    /// cluster.
    /// </summary>
    Full = 0,

    /// <summary>An ellipsoid along the axes: one variance for each feature.</summary>
    Diagonal = 1,

    /// <summary>A ball: one variance for all features, which should be in the same units.</summary>
    Spherical = 2,
}
