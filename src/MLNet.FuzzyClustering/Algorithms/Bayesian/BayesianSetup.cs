using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// What Bayesian and infinite Bayesian fuzzy clustering (Glenn, Zare and Gader, 2015) both derive from the data: the prior on the centers,
/// the number of rows and the assumed variance. All lengths are in working units.
/// </summary>
internal sealed class BayesianSetup
{
    public const double DefaultGamma = 3;

    // The floor on the prior's variance along an axis, as a share of its largest variance. With it, the rounding of a center adds no
    // noticeable penalty along an axis on which the data is constant.
    private const double LeastShareOfVariance = 1e-9;

    // UnitVariance is kept between 2 to minus this power and 2 to this power. Beyond that range, one term of the objective outweighs the
    // others entirely.
    private const int LargestUnitExponent = 400;

    // The prior with a strength of 0. GetPrior sets the strength.
    private readonly CenterPrior _prior;

    /// <summary>
    /// Computes the prior's mean μ and covariance Σ by the paper's equations 9 and 10. With more features than a full covariance may have,
    /// Σ is diagonal, as the paper allows.
    /// </summary>
    public BayesianSetup(FitContext context, double gamma)
    {
        bool isFull = context.Data.Rows.Dimensions <= EllipticalClusteringOptions.MostFullFeatures;
        var estimator = new CovarianceEstimator(context, isFull ? CovarianceType.Full : CovarianceType.Diagonal, regularization: 0);
        var covariance = estimator.WholeData.Covariance.Matrix;
        var eigen = isFull ? SymmetricEigen.Of(covariance.ToSquare()) : null;
        double[] variances = eigen?.Values ?? covariance.GetDiagonal();
        double least = LeastShareOfVariance * variances.Max();
        _prior =
            new(estimator.WholeData.Ellipsoid.Center, eigen?.Vectors, [.. variances.Select(value => gamma * Math.Max(value, least))], 0);

        (Context, Rows, WeightOfRow) = (context, estimator.RowCount, estimator.WholeData.Weight / estimator.RowCount);
        UnitVariance = Math.ScaleB(1, Math.Clamp(-2 * context.Data.Units.LengthExponent, -LargestUnitExponent, LargestUnitExponent));
    }

    public FitContext Context { get; }

    /// <inheritdoc cref="CovarianceEstimator.RowCount"/>
    public double Rows { get; }

    /// <summary>The row weight, in working units, that counts as one row.</summary>
    public double WeightOfRow { get; }

    /// <summary>
    /// The variance that the models assume of a cluster, which is 1 in the user's units, converted to squared working units.
    /// </summary>
    public double UnitVariance { get; }

    /// <summary>Returns the prior on the centers, for clusters that are assumed to have this variance in squared working units.</summary>
    public CenterPrior GetPrior(double variance) => _prior with { Strength = variance * WeightOfRow };

    public static void CheckGamma(double gamma) => OptionCheck.Require(
        gamma is >= 1e-6 and <= 1e12, "Gamma", gamma, "Set it to a number from 1e-6 to 1e12: 3 is usual.");
}
