using System.Diagnostics.CodeAnalysis;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The set of atoms of Bayesian possibilistic c-means. An atom is a vector of degrees, one from 0 to 1 for each cluster, that a row may
/// have. "Weight" in this name means such a degree. The levels are the values that a degree above 0 can take: by default 0.2, 0.4, 0.6, 0.8
/// and 1. <see cref="Single"/> and <see cref="Pairs"/> learn their prior and have a true density. The others are the form of the manuscript
/// "Bayesian Possibilistic C-Means Clustering", with a fixed prior. In that form centers tend to merge, and BIC cannot choose the number of
/// clusters.
/// </summary>
public enum WeightSpace
{
    /// <summary>A row belongs to no cluster, or to one cluster at any of the levels.</summary>
    [SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "It means one cluster, beside Pairs.")]
    Single,

    /// <summary>
    /// A row may also belong to any two clusters, each at any level, so that a row between them can have a high degree in both.
    /// </summary>
    Pairs,

    /// <summary>A row's degree in each of the C clusters is 0 or any of the levels. That makes (levels + 1)^C atoms.</summary>
    Grid,

    /// <summary>The atoms are the one whose degrees are all 0, and others drawn uniformly from [0, 1]^C for C clusters.</summary>
    Sampled,

    /// <summary>The atoms are given in <see cref="BayesianPossibilisticCMeansTrainer.Options.Atoms"/>.</summary>
    Custom,
}
