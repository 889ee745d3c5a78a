namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>What the BIC of Gaussian mixtures with different counts says about the number of clusters.</summary>
/// <param name="models">One or more mixtures of the same rows, in ascending order of count.</param>
internal sealed class BicCurve(IReadOnlyList<GaussianMixtureModel> models)
{
    /// <summary>A minimum or an elbow is believed only once this many larger counts have been fitted.</summary>
    public const int CountsAhead = 2;

    // A BIC that is higher by this much rules a larger mixture out.
    private const double DecisiveDifference = 10;

    // At an elbow, the last cluster has lowered the BIC by more than ElbowRatio times what all further clusters lower it by, plus
    // ElbowPenalties times the penalty for one cluster's parameters.
    private const double ElbowRatio = 6, ElbowPenalties = 4;

    /// <summary>The count with the lowest BIC.</summary>
    public int BestCount => models.MinBy(GetBic)!.NumberOfClusters;

    /// <summary>The slope of the curve's last two steps, as a share of its mean slope. It needs three or more mixtures.</summary>
    public double Pace => (GetBic(models[^3]) - GetBic(models[^1])) / 2 / ((GetBic(models[0]) - GetBic(models[^1])) / (models.Count - 1));

    /// <summary>Whether a mixture has no more clusters than the best, or is about as good.</summary>
    public bool IsPlausible(GaussianMixtureModel model) =>
        model.NumberOfClusters <= BestCount || GetBic(model) < models.Min(GetBic) + DecisiveDifference;

    /// <summary>
    /// Returns the first mixture at which the BIC abruptly stops falling, or null. Its clusters are close to Gaussian: where a mixture only
    /// approximates skew, tails or curves, each further cluster gains a good part of what the last one did.
    /// </summary>
    public GaussianMixtureModel? FindElbow() => models.Where((model, i) =>
        i > 0 && i + CountsAhead < models.Count
        && models[i + CountsAhead].NumberOfClusters - models[i - 1].NumberOfClusters == CountsAhead + 1
        && models.Take(i).Min(GetBic) - GetBic(model)
            > (ElbowRatio * (GetBic(model) - models.Min(GetBic))) + (ElbowPenalties * model.PenaltyPerCluster)).FirstOrDefault();

    private static double GetBic(GaussianMixtureModel model) => model.Bic + (model.GainFromCollapse ?? 0);
}
