namespace MLNet.FuzzyClustering;

/// <summary>
/// A model, or a transformer of your own, that has a likelihood on its training rows. A sweep can then choose the number of clusters
/// by <c>ClusterCountCriterion.Bic</c> or <c>Aic</c>.
/// </summary>
public interface IInformationCriteria
{
    /// <summary>−2 ln L + p ln N, for p free parameters and N rows. Smaller is better.</summary>
    double Bic { get; }

    /// <summary>−2 ln L + 2p. Smaller is better.</summary>
    double Aic { get; }
}
