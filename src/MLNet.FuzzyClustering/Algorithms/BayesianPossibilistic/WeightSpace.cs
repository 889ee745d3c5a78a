using System.Diagnostics.CodeAnalysis;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The atoms of Bayesian possibilistic c-means: the vectors of degrees that a row may have. The first two spaces learn their prior and
/// have a true density. The others are the paper's form, with a fixed prior, in which centers tend to merge.
/// </summary>
public enum WeightSpace
{
    /// <summary>No cluster, or one cluster alone at each level.</summary>
    [SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "It means one cluster, beside Pairs.")]
    Single,

    /// <summary>Those, and every two clusters at each two levels, so that a row between them can belong well to both.</summary>
    Pairs,

    /// <summary>Every cluster at 0 or any level. That makes (levels + 1)^C atoms.</summary>
    Grid,

    /// <summary>No cluster, and atoms drawn uniformly from [0, 1]^C.</summary>
    Sampled,

    /// <summary>The atoms that the options give.</summary>
    Custom,
}
