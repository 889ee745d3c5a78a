using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>What the two models of Glenn, Zare and Gader (2015) take from the data, in working units.</summary>
internal sealed class BayesianSetup
{
    public const double DefaultGamma = 3;

    // The least variance of the prior, as a share of its largest. The rounding of a center then costs nothing along a flat axis.
    private const double LeastShareOfVariance = 1e-9;

    // Beyond 2 to this power, one of the model's terms is all that counts.
    private const int LargestUnitExponent = 400;

    private readonly CenterPrior _prior;

    /// <summary>Equations 9 and 10. Past the width at which full covariances are refused, Σ is diagonal, as the paper allows.</summary>
    public BayesianSetup(FitContext context, double gamma)
    {
        bool isFull = context.Data.Rows.Dimensions <= EllipticalClusteringOptions.MostFullFeatures;
        var estimator = new CovarianceEstimator(context, isFull ? CovarianceType.Full : CovarianceType.Diagonal, regularization: 0);
        var covariance = estimator.Whole.Covariance.Matrix;
        var eigen = isFull ? SymmetricEigen.Of(covariance.ToSquare()) : null;
        double[] variances = eigen?.Values ?? covariance.GetDiagonal();
        double least = LeastShareOfVariance * variances.Max();
        _prior = new(estimator.Whole.Ellipsoid.Center, eigen?.Vectors, [.. variances.Select(value => gamma * Math.Max(value, least))], 0);

        (Context, Rows, WeightOfRow) = (context, estimator.Rows, estimator.Whole.Weight / estimator.Rows);
        UnitVariance = Math.ScaleB(1, Math.Clamp(-2 * context.Data.Units.LengthExponent, -LargestUnitExponent, LargestUnitExponent));
    }

    public FitContext Context { get; }

    /// <inheritdoc cref="CovarianceEstimator.Rows"/>
    public double Rows { get; }

    /// <summary>The weight that counts as one row.</summary>
    public double WeightOfRow { get; }

    /// <summary>A variance of 1 in the user's units, which is what the models assume of a cluster.</summary>
    public double UnitVariance { get; }

    /// <summary>The prior on the centers, for clusters that are assumed to have this variance.</summary>
    public CenterPrior GetPrior(double variance) => _prior with { Strength = variance * WeightOfRow };

    public static void CheckGamma(double gamma) => OptionCheck.Require(
        gamma is >= 1e-6 and <= 1e12, "Gamma", gamma, "Set it to a number from 1e-6 to 1e12: 3 is usual.");
}
