using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.GustafsonKessel;

/// <summary>
/// Minimizes Σ u^m d, where d is the squared Mahalanobis distance under a cluster's fuzzy covariance F, times (ρ det F)^(1/D). So a
/// cluster chooses its shape but not its volume (Gustafson and Kessel, 1979).
/// </summary>
internal sealed class GustafsonKesselAlgorithm(EllipticalSetup setup, GustafsonKesselTrainer.Options options, double fuzzifier)
    : EllipticalAlgorithm(setup)
{
    private readonly FuzzyMemberships _memberships = new(fuzzifier);
    private readonly double[] _volumes = options.GetVolumes();

    public override double LeastContrast => FuzzyMemberships.LeastContrast(fuzzifier);

    /// <summary>(ρ det F)^(1/D).</summary>
    public static double Factor(Covariance covariance, double volume) =>
        Math.Exp((Math.Log(volume) + covariance.LogDeterminant) / covariance.Matrix.Size);

    public override Dissimilarities CreateDissimilarities(EllipticalClusters parameters) => new EllipticalDistances(
        parameters.Ellipsoids, factors: [.. parameters.Clusters.Select((cluster, c) => Factor(cluster.Covariance, _volumes[c]))]);

    public override double ToOriginalUnits(double objective, WorkingUnits units) =>
        units.ScatterToOriginal(objective * double.Exp2(-_memberships.WeightScaleExponent(Count)));

    protected override MembershipRule GetRule(EllipticalClusters parameters) => _memberships;

    protected override (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums) =>
        (sums.Objective, sums.Scatter);

    // The mean Mahalanobis distance under the rows' own covariance is D.
    protected override double CostOfGrowth(EllipticalClusters parameters, int cluster, double logDeterminantRise) =>
        parameters.Clusters[cluster].Weight * Estimator.Dimensions * Factor(parameters.Clusters[cluster].Covariance, _volumes[cluster])
        * double.ExpM1(logDeterminantRise / Estimator.Dimensions);

    protected override EllipticalCluster[] Constrain(EllipticalCluster[] estimates)
    {
        double oneRow = estimates.Sum(cluster => cluster.Weight) / Estimator.Rows;
        return [.. estimates.Select(cluster => cluster.Weight > 0 ? Condition(cluster, cluster.Weight / oneRow) : cluster)];
    }

    /// <summary>Ends with the two remedies of Babuška, van der Veen and Kaymak (2002) for a covariance that is close to singular.</summary>
    private EllipticalCluster Condition(EllipticalCluster cluster, double rows)
    {
        var covariance = MakeUpRows(cluster.Covariance, rows);
        if (options.Shrinkage > 0)
        {
            double ball = options.Shrinkage * Factor(Estimator.Whole.Covariance, volume: 1);
            covariance = Covariance.WithRidge(covariance.Matrix.Times(1 - options.Shrinkage), Repeat(ball));
        }

        if (options.MaximumConditionNumber is { } limit)
            covariance = LimitCondition(covariance, limit);
        return covariance == cluster.Covariance ? cluster : cluster with { Ellipsoid = Ellipsoid.Of(cluster.Ellipsoid.Center, covariance) };
    }

    /// <summary>
    /// As its volume is fixed, a cluster of too few rows for a covariance grows into a needle that runs through the other clusters.
    /// So the rows that it lacks are taken to have the features' own spreads. None counts more than an even share of the rows, or
    /// a cluster would gain by taking rows from the others.
    /// </summary>
    private Covariance MakeUpRows(Covariance covariance, double rows)
    {
        double lacking = 1 - (Math.Min(rows, Estimator.Rows / Count) / (Estimator.TooFewRows + 1));
        return lacking > 0
            ? Covariance.WithRidge(covariance.Matrix.Times(1 - lacking), [.. Estimator.Spreads.Select(spread => lacking * spread)])
            : covariance;
    }

    /// <summary>Raises each eigenvalue to at least the largest over the limit.</summary>
    private Covariance LimitCondition(Covariance covariance, double limit)
    {
        // The traces of the matrix and its inverse bound the condition number, and nearly always spare the decomposition.
        var (matrix, whitener) = (covariance.Matrix, covariance.Whitener.Values);
        if (matrix.GetDiagonal().Sum() * RowMath.Dot(whitener, whitener) <= limit)
            return covariance;

        var (values, vectors) = SymmetricEigen.Of(matrix.ToSquare());
        double least = values[^1] / limit;
        for (int k = 0; k < values.Length && values[k] < least; k++)
            matrix = matrix.Plus(least - values[k], Triangle.Of(matrix.Size, isFull: true, (i, j) => vectors[k][i] * vectors[k][j]));
        return Covariance.WithRidge(matrix, Repeat(CovarianceEstimator.LeastVariance));
    }

    private double[] Repeat(double value) => [.. Enumerable.Repeat(value, Estimator.Dimensions)];
}
