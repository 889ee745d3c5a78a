namespace MLNet.FuzzyClustering;

/// <summary>The shapes that elliptical clusters may have.</summary>
public enum CovarianceType
{
    /// <summary>
    /// Any ellipsoid: a full covariance matrix for each cluster. It allows at most 256 features, and needs several times as many rows as
    /// features in each cluster.
    /// </summary>
    Full = 0,

    /// <summary>An ellipsoid along the axes: each cluster has one variance for each feature.</summary>
    Diagonal = 1,

    /// <summary>A ball: each cluster has one variance for all features, which should be in the same units.</summary>
    Spherical = 2,

    /// <summary>
    /// The same ellipsoid for all clusters: one full covariance matrix, estimated from all the rows. It allows at most 256 features.
    /// </summary>
    Tied = 3,

    /// <summary>
    /// Ellipsoids of the same shape and orientation but of any volume: each cluster's covariance is a multiple of one full matrix. It
    /// allows at most 256 features.
    /// </summary>
    Proportional = 4,

    /// <summary>
    /// Each of the other types that the data can determine is fitted, and the one with the lowest Bayesian information criterion is kept.
    /// A fitted model reports the type that was chosen, and never this one.
    /// </summary>
    Auto = 5,
}
