using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Measures of how well two partitions of the same rows agree. Larger values mean closer agreement, except for
/// <see cref="EarthMoversDistance"/>. A measure that is undefined is NaN, and <see cref="UndefinedReasons"/> says why.
/// </summary>
/// <remarks>
/// In the formulas, a counts the pairs of rows that share a cluster in both partitions, b and c those that do so in only one, and d those
/// that do so in neither. The crisp indices put each row in the cluster of its largest membership. The fuzzy indices count each pair by
/// degrees that follow from its memberships (Campello, 2007), so a fuzzy partition's similarity to itself is below 1.
/// </remarks>
public sealed class PartitionComparison
{
    private readonly IndexValues _values;

    internal PartitionComparison(IndexValues values) => _values = values;

    /// <summary>The Rand index, (a + d)/(a + b + c + d), from 0 to 1.</summary>
    public double RandIndex => _values[nameof(RandIndex)];

    /// <summary>The Rand index corrected for chance: 1 for equal partitions, and about 0 for unrelated ones.</summary>
    public double AdjustedRandIndex => _values[nameof(AdjustedRandIndex)];

    /// <summary>The Jaccard index, a/(a + b + c), from 0 to 1.</summary>
    public double Jaccard => _values[nameof(Jaccard)];

    /// <summary>The Fowlkes-Mallows index, a/√((a + b)(a + c)), from 0 to 1.</summary>
    public double FowlkesMallows => _values[nameof(FowlkesMallows)];

    /// <summary>
    /// Hubert's gamma, from −1 to 1: the correlation, over pairs of rows, between sharing a cluster in one partition and in the other.
    /// </summary>
    public double HubertGamma => _values[nameof(HubertGamma)];

    /// <summary><see cref="RandIndex"/> computed from the fuzzy pair counts.</summary>
    public double FuzzyRandIndex => _values[nameof(FuzzyRandIndex)];

    /// <summary><see cref="AdjustedRandIndex"/> computed from the fuzzy pair counts.</summary>
    public double FuzzyAdjustedRandIndex => _values[nameof(FuzzyAdjustedRandIndex)];

    /// <summary><see cref="Jaccard"/> computed from the fuzzy pair counts.</summary>
    public double FuzzyJaccard => _values[nameof(FuzzyJaccard)];

    /// <summary><see cref="FowlkesMallows"/> computed from the fuzzy pair counts.</summary>
    public double FuzzyFowlkesMallows => _values[nameof(FuzzyFowlkesMallows)];

    /// <summary><see cref="HubertGamma"/> computed from the fuzzy pair counts.</summary>
    public double FuzzyHubertGamma => _values[nameof(FuzzyHubertGamma)];

    /// <summary>The mutual information of the crisp partitions divided by the mean of their entropies, from 0 to 1.</summary>
    public double NormalizedMutualInformation => _values[nameof(NormalizedMutualInformation)];

    /// <summary>
    /// The mean over rows of the least cost of moving one partition's memberships onto the other's, where a move costs the distance between
    /// the two centers (Anderson et al., 2013). A label's center is the mean of its rows. It is in the units of the feature column.
    /// </summary>
    public double EarthMoversDistance => _values[nameof(EarthMoversDistance)];

    /// <summary>Whether the fuzzy indices come from a sample of the pairs. The crisp ones are always exact.</summary>
    public bool ArePairsSampled { get; internal init; }

    /// <summary>The number of pairs of rows from which the fuzzy indices were computed.</summary>
    public long NumberOfPairs { get; internal init; }

    /// <summary>
    /// Whether <see cref="EarthMoversDistance"/> comes from a sample of the rows. It is always false if either partition consists of
    /// labels.
    /// </summary>
    public bool IsEarthMoversDistanceSampled { get; internal init; }

    /// <summary>The number of rows that were compared.</summary>
    public long NumberOfRows { get; internal init; }

    /// <summary>The number of rows that were left out because of NaN memberships, or a label that is key 0, NaN or empty text.</summary>
    public long SkippedRows { get; internal init; }

    /// <summary>The reason for each measure that is NaN, keyed by the name of the measure's property.</summary>
    public IReadOnlyDictionary<string, string> UndefinedReasons => _values.Reasons;

    /// <summary>Returns a table of the indices.</summary>
    public override string ToString() =>
        MessageFormat.Lines($"Agreement of two partitions on {MessageFormat.Count(NumberOfRows, "row")}", _values.ToString());
}
