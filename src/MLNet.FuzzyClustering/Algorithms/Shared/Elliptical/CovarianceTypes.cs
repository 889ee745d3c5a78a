using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>What follows from a <see cref="CovarianceType"/> other than <see cref="CovarianceType.Auto"/>.</summary>
internal static class CovarianceTypes
{
    /// <summary>Whether the covariances are full matrices, as opposed to diagonal ones.</summary>
    public static bool HasCorrelations(this CovarianceType type) => type == CovarianceType.Full || type.SharesShape();

    /// <summary>Whether every cluster's covariance is a multiple of one matrix.</summary>
    public static bool SharesShape(this CovarianceType type) => type is CovarianceType.Tied or CovarianceType.Proportional;

    /// <summary>Returns the number of free parameters of a mixture, in its proportions, means and covariances.</summary>
    public static long CountMixtureParameters(this CovarianceType type, int clusters, int dimensions)
    {
        long matrix = LowerTriangle.Length(dimensions, type.HasCorrelations());
        return clusters - 1 + ((long)clusters * dimensions) + type switch
        {
            CovarianceType.Spherical => clusters,
            CovarianceType.Tied => matrix,
            CovarianceType.Proportional => matrix + clusters - 1,
            _ => clusters * matrix,
        };
    }
}
