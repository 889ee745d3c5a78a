using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering;

/// <summary>
/// How far two partitions of the same rows agree. Larger is closer, except for <see cref="EarthMoversDistance"/>. A measure that
/// is undefined is NaN, and <see cref="UndefinedReasons"/> says why.
/// </summary>
/// <remarks>
/// Of the pairs of rows, a are together in both partitions, b and c in only one, and d in neither. The crisp indices put a row in
/// the cluster of its largest membership. The fuzzy ones count each pair by degrees (Campello, 2007), so that a fuzzy partition's
/// similarity to itself is below 1.
/// </remarks>
public sealed class PartitionComparison
{
    private readonly IndexValues _values;

    internal PartitionComparison(IndexValues values) => _values = values;

    /// <summary>(a + d)/(a + b + c + d), from 0 to 1.</summary>
    public double RandIndex => _values[nameof(RandIndex)];

    /// <summary>The Rand index corrected for chance: 1 for equal partitions, and about 0 for unrelated ones.</summary>
    public double AdjustedRandIndex => _values[nameof(AdjustedRandIndex)];

    /// <summary>a/(a + b + c), from 0 to 1.</summary>
    public double Jaccard => _values[nameof(Jaccard)];

    /// <summary>a/√((a + b)(a + c)), from 0 to 1.</summary>
    public double FowlkesMallows => _values[nameof(FowlkesMallows)];

    /// <summary>The correlation, over pairs, between being together in one partition and in the other: from −1 to 1.</summary>
    public double HubertGamma => _values[nameof(HubertGamma)];

    /// <summary><see cref="RandIndex"/> by degrees.</summary>
    public double FuzzyRandIndex => _values[nameof(FuzzyRandIndex)];

    /// <summary><see cref="AdjustedRandIndex"/> by degrees.</summary>
    public double FuzzyAdjustedRandIndex => _values[nameof(FuzzyAdjustedRandIndex)];

    /// <summary><see cref="Jaccard"/> by degrees.</summary>
    public double FuzzyJaccard => _values[nameof(FuzzyJaccard)];

    /// <summary><see cref="FowlkesMallows"/> by degrees.</summary>
    public double FuzzyFowlkesMallows => _values[nameof(FuzzyFowlkesMallows)];

    /// <summary><see cref="HubertGamma"/> by degrees.</summary>
    public double FuzzyHubertGamma => _values[nameof(FuzzyHubertGamma)];

    /// <summary>The mutual information of the crisp partitions over the mean of their entropies, from 0 to 1.</summary>
    public double NormalizedMutualInformation => _values[nameof(NormalizedMutualInformation)];

    /// <summary>
    /// The mean over rows of the least cost of moving one partition's memberships onto the other's, where a move costs the distance
    /// between the two centers (Anderson et al., 2013). A label's center is the mean of its rows. It is in the units of the features.
    /// </summary>
    public double EarthMoversDistance => _values[nameof(EarthMoversDistance)];

    /// <summary>Whether the fuzzy indices come from a sample of the pairs. The crisp ones are always exact.</summary>
    public bool ArePairsSampled { get; internal init; }

    /// <summary>The pairs of rows behind the fuzzy indices.</summary>
    public long NumberOfPairs { get; internal init; }

    /// <summary>Whether <see cref="EarthMoversDistance"/> comes from a sample of the rows. Against labels it never does.</summary>
    public bool IsEarthMoversDistanceSampled { get; internal init; }

    /// <summary>The rows that were compared.</summary>
    public long NumberOfRows { get; internal init; }

    /// <summary>The rows that were left out for NaN memberships, or for a label that is key 0, NaN or empty text.</summary>
    public long SkippedRows { get; internal init; }

    /// <summary>For each measure that is NaN, the reason, under the name of its property.</summary>
    public IReadOnlyDictionary<string, string> UndefinedReasons => _values.Reasons;
}
