using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.GustafsonKessel;

/// <summary>
/// The iteration of Gustafson and Kessel (1979). It minimizes Σ u^m d, where d is the squared Mahalanobis distance under a cluster's fuzzy
/// covariance F, times (ρ det F)^(1/D) for D features. So a cluster adapts its shape, but its volume ρ is fixed.
/// </summary>
internal sealed class GustafsonKesselAlgorithm(EllipticalSetup setup, GustafsonKesselTrainer.Options options, double fuzzifier)
    : EllipticalAlgorithm(setup)
{
    private readonly FuzzyMemberships _memberships = new(fuzzifier);
    private readonly double[] _volumes = options.GetVolumes();

    public override double LeastContrast => FuzzyMemberships.LeastContrast(fuzzifier);

    /// <summary>Returns (ρ det F)^(1/D), the factor by which a cluster's squared Mahalanobis distances are multiplied.</summary>
    public static double DistanceFactor(Covariance covariance, double volume) =>
        Math.Exp((Math.Log(volume) + covariance.LogDeterminant) / covariance.Matrix.Size);

    public override Dissimilarities CreateDissimilarities(EllipticalClusters parameters) => new EllipticalDistances(
        parameters.Ellipsoids, factors: [.. parameters.Clusters.Select((cluster, c) => DistanceFactor(cluster.Covariance, _volumes[c]))]);

    public override double ToUserUnits(double objective, WorkingUnits units) =>
        units.ScatterToUserUnits(objective * double.Exp2(-_memberships.WeightScaleExponent(Count)));

    protected override MembershipRule GetRule(EllipticalClusters parameters) => _memberships;

    protected override (double Objective, double Magnitude) GetObjective(EllipticalClusters parameters, RuleSums sums) =>
        (sums.Objective, sums.Scatter);

    protected override double GetRememberedObjective(EllipticalClusters parameters, ClusterMoments[] remembered) =>
        parameters.Clusters.Select((cluster, c) =>
            remembered[c].Weight * DistanceFactor(cluster.Covariance, _volumes[c]) * remembered[c].MeanSquaredDistance(cluster)).Sum();

    // The mean squared Mahalanobis distance of rows under their own covariance is D.
    protected override double GetObjectiveRise(EllipticalClusters parameters, int cluster, double logDeterminantRise) =>
        parameters.Clusters[cluster].Weight * Estimator.Dimensions
        * DistanceFactor(parameters.Clusters[cluster].Covariance, _volumes[cluster])
        * double.ExpM1(logDeterminantRise / Estimator.Dimensions);

    protected override EllipticalCluster[] Constrain(EllipticalCluster[] estimates)
    {
        double oneRow = estimates.Sum(cluster => cluster.Weight) / Estimator.RowCount;
        return [.. estimates.Select(cluster => cluster.Weight > 0 ? Regularize(cluster, cluster.Weight / oneRow) : cluster)];
    }

    /// <summary>
    /// Regularizes a covariance that may be close to singular. It first compensates for too few rows, and then applies the two remedies of
    /// Babuška, van der Veen and Kaymak (2002): shrinkage, and a limit on the condition number.
    /// </summary>
    private EllipticalCluster Regularize(EllipticalCluster cluster, double rows)
    {
        var covariance = CompensateForFewRows(cluster.Covariance, rows);
        if (options.Shrinkage > 0)
        {
            double sphericalVariance = options.Shrinkage * DistanceFactor(Estimator.WholeData.Covariance, volume: 1);
            covariance = Covariance.WithRidge(covariance.Matrix.Times(1 - options.Shrinkage), Repeat(sphericalVariance));
        }

        if (options.MaximumConditionNumber is { } limit)
            covariance = LimitCondition(covariance, limit);
        return covariance == cluster.Covariance ? cluster : cluster with { Ellipsoid = Ellipsoid.Of(cluster.Ellipsoid.Center, covariance) };
    }

    /// <summary>
    /// Blends the covariance of a cluster that has too few rows with the features' robust variances, as if the rows that it lacks had those
    /// variances. Otherwise, because its volume is fixed, such a cluster stretches into a thin line through the other clusters. No cluster
    /// is credited with more than an equal share of the rows, or it would gain by taking rows from the others.
    /// </summary>
    private Covariance CompensateForFewRows(Covariance covariance, double rows)
    {
        double lacking = 1 - (Math.Min(rows, Estimator.RowCount / Count) / (Estimator.TooFewRows + 1));
        return lacking > 0
            ? Covariance.WithRidge(covariance.Matrix.Times(1 - lacking), [.. Estimator.RobustVariances.Select(spread => lacking * spread)])
            : covariance;
    }

    /// <summary>Raises each eigenvalue to at least the largest eigenvalue divided by the limit.</summary>
    private Covariance LimitCondition(Covariance covariance, double limit)
    {
        // The product of the traces of the matrix and its inverse is an upper bound on the condition number. Testing it first nearly always
        // avoids the eigendecomposition.
        var (matrix, whitener) = (covariance.Matrix, covariance.Whitener.Values);
        if (matrix.GetDiagonal().Sum() * RowMath.Dot(whitener, whitener) <= limit)
            return covariance;

        var (values, vectors) = SymmetricEigen.Of(matrix.ToSquare());
        double least = values[^1] / limit;
        for (int k = 0; k < values.Length && values[k] < least; k++)
            matrix = matrix.Plus(least - values[k], LowerTriangle.Of(matrix.Size, isFull: true, (i, j) => vectors[k][i] * vectors[k][j]));
        return Covariance.WithRidge(matrix, Repeat(CovarianceEstimator.LeastVariance));
    }

    private double[] Repeat(double value) => [.. Enumerable.Repeat(value, Estimator.Dimensions)];
}
