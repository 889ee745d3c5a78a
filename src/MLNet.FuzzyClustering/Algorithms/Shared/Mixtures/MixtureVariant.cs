using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>
/// The constants that distinguish the mixture-like algorithms, in training and in scoring. In all of them, u ∝ exp(−(d + ln|A| −
/// priorWeight * ln π) / temperature), where d is the squared Mahalanobis distance under the covariance A, and π is the cluster's
/// proportion.
/// </summary>
/// <param name="Temperature">Sets how fuzzy the memberships are. At 0 the partition is hard.</param>
/// <param name="PriorWeight">The factor by which ln π is multiplied. It is not itself a prior probability.</param>
/// <param name="Power">A row's weight in a cluster's update is u to this power.</param>
internal readonly record struct MixtureVariant(double Temperature, double PriorWeight, double Power)
{
    /// <summary>The λ at which K-L regularized clustering is EM for a Gaussian mixture.</summary>
    public const double GaussianLambda = 2;

    /// <summary>Returns the K-L regularized memberships: equation 7 of Ichihashi, Miyagishi and Honda (2001).</summary>
    public static MixtureVariant KullbackLeibler(double lambda) => new(lambda, lambda, Power: 1);

    /// <summary>
    /// Returns the memberships of fuzzy c-means under the distance √|A| exp(d/2) / π (Gath and Geva, 1989), expressed in logarithms.
    /// </summary>
    public static MixtureVariant GathGeva(double fuzzifier) => new(2 * (fuzzifier - 1), PriorWeight: 2, fuzzifier);

    /// <summary>
    /// Returns each cluster's ln|A| − priorWeight * ln π, minus the smallest of these values, which is <paramref name="least"/>.
    /// </summary>
    public double[] GetOffsets(IEnumerable<Covariance> covariances, IEnumerable<double> proportions, out double least)
    {
        double priorWeight = PriorWeight;
        double[] offsets =
            [.. covariances.Zip(proportions, (covariance, share) => covariance.LogDeterminant - (priorWeight * Math.Log(share)))];
        double lowest = least = offsets.Min();
        return Array.ConvertAll(offsets, offset => offset - lowest);
    }
}
