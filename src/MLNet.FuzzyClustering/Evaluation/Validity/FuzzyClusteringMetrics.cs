using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The validity indices that measure how well a fuzzy partition fits its data. An index that is undefined, or was not requested, is NaN,
/// and <see cref="UndefinedReasons"/> says why.
/// </summary>
/// <remarks>
/// In the formulas, u is a membership, m the fuzzifier, r the distance from a row x to a center v, x̄ the mean of the N rows, C the number
/// of clusters, and sep the smallest squared distance between two centers. Distances are Euclidean, in the units of the feature column.
/// For a model of precomputed distances they are those, and the indices that need a mean or a covariance are undefined.
/// </remarks>
public sealed class FuzzyClusteringMetrics
{
    internal FuzzyClusteringMetrics(IndexValues values) => Values = values;

    /// <summary>The partition coefficient, Σu²/N, from 1/C to 1. Larger is crisper. It falls as clusters are added.</summary>
    public double PartitionCoefficient => Values[nameof(PartitionCoefficient)];

    /// <summary>The partition entropy, −Σ u ln u / N, from 0 to ln C. Smaller is crisper. It rises as clusters are added.</summary>
    public double PartitionEntropy => Values[nameof(PartitionEntropy)];

    /// <summary>The partition coefficient rescaled to run from 0 to 1 for any C (Davé, 1996). Larger is better.</summary>
    public double ModifiedPartitionCoefficient => Values[nameof(ModifiedPartitionCoefficient)];

    /// <summary>
    /// The mean over rows of the largest membership minus the mean overlap, min(uᵢ, uₖ), of all pairs of clusters (Chen and Linkens, 2004).
    /// Larger is better.
    /// </summary>
    public double ChenLinkens => Values[nameof(ChenLinkens)];

    /// <summary>(C × <see cref="ChenLinkens"/> − 1)/(C − 1), which does not favor few clusters. Larger is better.</summary>
    public double CompensatedChenLinkens => Values[nameof(CompensatedChenLinkens)];

    /// <summary>Σu²r²/(N × sep) (Xie and Beni, 1991). Smaller is better.</summary>
    public double XieBeni => Values[nameof(XieBeni)];

    /// <summary>(Σu²r² + Σ‖v − x̄‖²/C)/sep (Kwon, 1998). Smaller is better.</summary>
    public double Kwon => Values[nameof(Kwon)];

    /// <summary>Σu^m(r² − ‖v − x̄‖²) (Fukuyama and Sugeno, 1989). Smaller is better.</summary>
    public double FukuyamaSugeno => Values[nameof(FukuyamaSugeno)];

    /// <summary>
    /// The ratio of separation to compactness, minus a term for the overlap of the memberships (Zahid et al., 1999). Larger is better.
    /// </summary>
    public double ZahidSC => Values[nameof(ZahidSC)];

    /// <summary>(Σ‖x − x̄‖ × the longest distance between centers / (C Σur))² (Pakhira et al., 2004). Larger is better.</summary>
    public double Pbmf => Values[nameof(Pbmf)];

    /// <summary>Σ√det F, where F is a cluster's covariance weighted by u^m (Gath and Geva, 1989). Smaller is better.</summary>
    public double FuzzyHypervolume => Values[nameof(FuzzyHypervolume)];

    /// <summary>The natural logarithm of <see cref="FuzzyHypervolume"/>, which stays in range with many features.</summary>
    public double LogFuzzyHypervolume => Values[nameof(LogFuzzyHypervolume)];

    /// <summary>
    /// The sum of the memberships of the rows within a Mahalanobis distance of 1 from each center, divided by the hypervolume (Gath and
    /// Geva, 1989). Larger is better.
    /// </summary>
    public double PartitionDensity => Values[nameof(PartitionDensity)];

    /// <summary>
    /// The mean of the rows' silhouettes, each weighted by the gap between the row's two largest memberships (Campello and Hruschka, 2006).
    /// It runs from −1 to 1, and larger is better.
    /// </summary>
    public double FuzzySilhouette => Values[nameof(FuzzySilhouette)];

    /// <summary>Whether <see cref="FuzzySilhouette"/> comes from a sample of the rows.</summary>
    public bool IsSilhouetteSampled { get; internal init; }

    /// <summary>The comparison of the memberships with the label column, or null if no label column was named.</summary>
    public PartitionComparison? LabelAgreement { get; internal init; }

    /// <summary>The reason for each index that is NaN, keyed by the name of the index's property.</summary>
    public IReadOnlyDictionary<string, string> UndefinedReasons => Values.Reasons;

    /// <summary>The number of clusters, which is the size of the membership column.</summary>
    public int NumberOfClusters { get; internal init; }

    /// <summary>The number of rows that were evaluated.</summary>
    public long NumberOfRows { get; internal init; }

    /// <summary>The number of rows that were left out because of NaN memberships or unusable features.</summary>
    public long SkippedRows { get; internal init; }

    /// <summary>The exponent m that the indices used. It is NaN if the data had no feature column.</summary>
    public double Fuzzifier { get; internal init; }

    /// <summary>
    /// Whether the centers were estimated from the rows, because the membership column's annotations have no centers for these features.
    /// </summary>
    public bool AreCentersEstimated { get; internal init; }

    internal IndexValues Values { get; }

    /// <summary>Returns a table of the indices, followed by any agreement with the labels.</summary>
    public override string ToString() => MessageFormat.Lines(
    [
        $"Validity of {MessageFormat.Count(NumberOfClusters, "cluster")} on {MessageFormat.Count(NumberOfRows, "row")}",
        Values.ToString(),
        .. LabelAgreement is null ? [] : new[] { "", LabelAgreement.ToString() },
    ]);
}
