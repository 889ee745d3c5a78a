using MathNet.Numerics;
using MLNet.FuzzyClustering.Algorithms.Bayesian;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// The score that compares solutions of different sizes: (βN − (J/v + Q)/2)/C + C ln λ − ln C!. It is equation 25 of Glenn, Zare and Gader
/// (2015) without its Dirichlet term, which would favor hundreds of clusters.
/// </summary>
/// <param name="Setup">The data.</param>
/// <param name="Beta">β.</param>
/// <param name="Lambda">λ.</param>
/// <param name="Fuzzifier">m.</param>
/// <param name="Variance">v, the variance that counts as 1, in working units. At 0 the fits have no prior, and no score.</param>
internal sealed record CountPosterior(BayesianSetup Setup, double Beta, double Lambda, double Fuzzifier, double Variance)
{
    public CenterPrior Prior => Setup.GetPrior(Variance);

    public CenterAlgorithm CreateAlgorithm(int clusters) =>
        CenterAlgorithm.Fuzzy(Geometry.Euclidean, clusters, Fuzzifier) with { Prior = Prior };

    /// <summary>Splits an objective of such an algorithm into its terms.</summary>
    public SizeFit Describe(Matrix centers, double objective)
    {
        var (algorithm, context, penalty) = (CreateAlgorithm(centers.Rows), Setup.Context, Prior.Penalty(centers));
        return new(centers, Math.Max((objective / algorithm.WeightScale) - (Prior.Strength * penalty), 0), penalty, new(() =>
            CenterHealth.Of(centers, NearestCenterStatistics.Compute(centers, context.Sample, context.Runner), algorithm.LeastContrast).Coincident is []));
    }

    /// <summary>What a fit of one size minimizes.</summary>
    public double Cost(SizeFit fit) => fit.Scatter + (Prior.Strength * fit.Penalty);

    public double Score(SizeFit fit) => Bound(fit.Centers.Rows) - (Cost(fit) / Prior.Strength / (2 * fit.Centers.Rows));

    /// <summary>The score of a perfect fit. Past λ it only falls.</summary>
    public double Bound(int clusters) =>
        (Beta * Setup.Rows / clusters) + (clusters * Math.Log(Lambda)) - SpecialFunctions.FactorialLn(clusters);
}

/// <param name="Centers">In working units.</param>
/// <param name="Scatter">J.</param>
/// <param name="Penalty">Q.</param>
/// <param name="IsDistinct">Whether no centers coincide. Only the thread that trains may ask.</param>
internal sealed record SizeFit(Matrix Centers, double Scatter, double Penalty, Lazy<bool> IsDistinct);
