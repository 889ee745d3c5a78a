using MathNet.Numerics;
using MLNet.FuzzyClustering.Algorithms.Bayesian;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// The score by which infinite Bayesian fuzzy clustering compares fits of different counts C: (βN − (J/v + Q)/2)/C + C ln λ − ln C!. It is
/// equation 25 of Glenn, Zare and Gader (2015) without its Dirichlet term, which would favor hundreds of clusters. J and Q are the terms of
/// a <see cref="CountFit"/>.
/// </summary>
/// <param name="Setup">The fit in progress, the number of rows N and the prior on the centers.</param>
/// <param name="Beta">The weight β of sparsity.</param>
/// <param name="Lambda">The mean λ of the Poisson prior on the count.</param>
/// <param name="Fuzzifier">The exponent m.</param>
/// <param name="Variance">
/// The variance v that the model assumes of a cluster, in squared working units. At 0 the fits have no prior, and cannot be scored.
/// </param>
internal sealed record CountPosterior(BayesianSetup Setup, double Beta, double Lambda, double Fuzzifier, double Variance)
{
    public CenterPrior Prior => Setup.GetPrior(Variance);

    public CenterAlgorithm CreateAlgorithm(int clusters) =>
        CenterAlgorithm.Fuzzy(Geometry.Euclidean, clusters, Fuzzifier) with { Prior = Prior };

    /// <summary>
    /// Splits the objective that an algorithm from <see cref="CreateAlgorithm"/> has at these centers into its terms J and Q.
    /// </summary>
    public CountFit CreateFit(Matrix centers, double objective)
    {
        var (algorithm, context, penalty) = (CreateAlgorithm(centers.Rows), Setup.Context, Prior.Penalty(centers));
        return new(centers, Math.Max((objective / algorithm.WeightScale) - (Prior.Strength * penalty), 0), penalty, new(() =>
            CenterHealth.Of(centers, NearestCenterStatistics.Compute(centers, context.Sample, context.Runner), algorithm.LeastContrast)
                .Coincident is []));
    }

    /// <summary>Returns the objective that a fit of one count minimizes: J plus Q times the prior's strength, in working units.</summary>
    public double Cost(CountFit fit) => fit.Scatter + (Prior.Strength * fit.Penalty);

    public double Score(CountFit fit) => ScoreUpperBound(fit.Centers.Rows) - (Cost(fit) / Prior.Strength / (2 * fit.Centers.Rows));

    /// <summary>
    /// Returns the score that a perfect fit (J = Q = 0) of this count would have. For counts above λ it falls as the count rises.
    /// </summary>
    public double ScoreUpperBound(int clusters) =>
        (Beta * Setup.Rows / clusters) + (clusters * Math.Log(Lambda)) - SpecialFunctions.FactorialLn(clusters);
}

/// <summary>A fit of one count on the sample, with the terms from which <see cref="CountPosterior"/> scores it.</summary>
/// <param name="Centers">The centers (clusters x features), in working units.</param>
/// <param name="Scatter">J = Σ u^m d, in working units.</param>
/// <param name="Penalty">Q, the centers' summed squared Mahalanobis distance from the mean of their prior.</param>
/// <param name="IsDistinct">Whether no centers coincide. The first read runs a pass, so only the thread that trains may read it.</param>
internal sealed record CountFit(Matrix Centers, double Scatter, double Penalty, Lazy<bool> IsDistinct);
