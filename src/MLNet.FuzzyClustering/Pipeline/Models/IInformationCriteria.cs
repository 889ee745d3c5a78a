namespace MLNet.FuzzyClustering;

/// <summary>
/// A model, or a transformer of your own, that has a likelihood on its training rows. A sweep can then choose the number of clusters
/// by <c>ClusterCountCriterion.Bic</c> or <c>Aic</c>.
/// </summary>
public interface IInformationCriteria
{
    /// <summary>
    /// The Bayesian information criterion, −2 ln L + p ln N, for likelihood L, p free parameters and N rows. Smaller is better.
    /// </summary>
    double Bic { get; }

    /// <summary>Akaike's information criterion, −2 ln L + 2p, for likelihood L and p free parameters. Smaller is better.</summary>
    double Aic { get; }
}
