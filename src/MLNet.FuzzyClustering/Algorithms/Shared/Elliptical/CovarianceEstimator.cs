using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// Turns scatter matrices into covariances of the requested type, for the elliptical algorithms. It adds a ridge on the scale of the data,
/// so that no covariance is singular. All values are in working units.
/// </summary>
internal sealed class CovarianceEstimator
{
    /// <summary>A lower bound on every variance, which keeps the square of a whitened coordinate well within a float.</summary>
    public const double LeastVariance = 1.0 / (1L << 60);

    // Whatever the regularization, whitening a row has to work in single precision. So the ridge includes a small share of the cluster's
    // own variance, and the square of a few rounding steps of a float at the cluster's center.
    private const double LeastShareOfVariance = 1e-10;
    private const double LeastShareOfCenter = 4.0 / (1 << FloatBits.MantissaBits);

    // The width of the narrowest interval that holds a quarter of a Gaussian, in standard deviations.
    private const double QuarterWidth = 0.6373;

    // A cluster counts as collapsed onto one value of a feature if its variance there is below the sum of these multiples of two variance
    // floors: the floor for the feature's step, and the floor for its tie width. See FeatureResolution.
    private const double StepFloorMultiple = 2, TieFloorMultiple = 1e-3;

    private readonly double _regularization;
    private readonly FeatureResolution[] _resolutions;

    /// <param name="context">The fit whose rows set the scale of the ridge.</param>
    /// <param name="type">The shape of the covariances.</param>
    /// <param name="regularization">The value of <see cref="EllipticalClusteringOptions.Regularization"/>.</param>
    /// <param name="hasFloor">
    /// Tells whether a feature gets a <see cref="VarianceFloor"/> if it is discrete. If it is null, no feature does.
    /// </param>
    public CovarianceEstimator(FitContext context, CovarianceType type, double regularization, Func<int, bool>? hasFloor = null)
    {
        var rows = context.Data.Rows;
        (Type, _regularization) = (type, regularization);
        double[] mean = RowMean.Of(rows, context.Runner).Values;
        var (weight, scatter) = ComputeScatter(Ellipsoid.Of(mean, Diagonal(Array.ConvertAll(mean, _ => 1.0))), rows, context.Runner);
        (RowCount, RobustVariances, _resolutions) =
            (context.Data.EffectiveRowCount(weight), scatter.GetDiagonal(), new FeatureResolution[mean.Length]);
        for (int j = 0; j < mean.Length; j++)
        {
            var values = context.Sample.CollectValues(block => block.GetFeature(j))!;
            RobustVariances[j] = FindRobustVariance(values, RobustVariances[j]);
            _resolutions[j] = hasFloor?.Invoke(j) == true ? FeatureResolution.Of(values, RobustVariances[j], RowCount) : default;
        }

        // A constant feature gets the largest variance of any feature, so that a new row that differs in it is not infinitely far.
        double largest = RobustVariances.Max() > 0 ? RobustVariances.Max() : 1;
        RobustVariances = Array.ConvertAll(RobustVariances, spread => Math.Max(spread > 0 ? spread : largest, LeastVariance));
        Floor = CreateFloor(Array.ConvertAll(_resolutions, resolution => resolution.Step));

        // The scatter is computed again in coordinates whitened by the first estimate, where directions of small variance keep their
        // precision.
        WholeData = Estimate(mean, ComputeScatter(Estimate(mean, scatter, weight).Ellipsoid, rows, context.Runner).Scatter, weight);
    }

    /// <summary>
    /// Creates the estimator of an update. The new rows may be too few to set the ridge and the floor, so those stay as they were.
    /// </summary>
    /// <param name="context">The update in progress.</param>
    /// <param name="type">The shape of the covariances.</param>
    /// <param name="regularization">The value of <see cref="EllipticalClusteringOptions.Regularization"/>.</param>
    /// <param name="earlier">The moments of all the earlier rows.</param>
    public CovarianceEstimator(FitContext context, CovarianceType type, double regularization, ClusterMoments earlier)
    {
        var (memory, weight) = (context.Settings.Previous!.Memory!.Shapes!, context.Data.GetTotalWeight(context.Runner));
        (Type, _regularization, RowCount) = (type, regularization, memory.Rows + context.Data.EffectiveRowCount(weight));
        RobustVariances = Array.ConvertAll(memory.RobustVariances, variance => Math.Max(variance, LeastVariance));
        (_resolutions, Floor) = (Array.ConvertAll(memory.Steps, step => new FeatureResolution(step, step)), CreateFloor(memory.Steps));
        WholeData = Estimate(earlier.Mean, earlier.Scatter, memory.TotalWeight + weight);
    }

    public CovarianceType Type { get; }

    public VarianceFloor Floor { get; }

    /// <summary>The mean, covariance and total weight of all rows, taken as one cluster.</summary>
    public EllipticalCluster WholeData { get; }

    public int Dimensions => RobustVariances.Length;

    /// <inheritdoc cref="TrainingData.EffectiveRowCount" path="/summary"/>
    public double RowCount { get; }

    /// <summary>For each feature, a robust, positive variance that neither outliers nor a distant group of rows inflate.</summary>
    public double[] RobustVariances { get; }

    /// <summary>The largest number of rows that is still too few to determine what a cluster has of its own in its covariance.</summary>
    public int TooFewRows => Type == CovarianceType.Full ? Dimensions : 1;

    /// <summary>Returns what an update needs of this estimator, with the scatters of the fitted clusters.</summary>
    public ShapeMemory Remember(int lengthExponent, LowerTriangle[] scatters) => new(
        lengthExponent, scatters, RobustVariances, Array.ConvertAll(_resolutions, resolution => resolution.Step), WholeData.Weight,
        RowCount);

    /// <summary>Returns a diagonal covariance with the given positive variances, stored as a full one if the type has those.</summary>
    public Covariance Diagonal(double[] variances) =>
        Covariance.TryCreate(new LowerTriangle(variances.Length, Type.HasCorrelations()).PlusDiagonal(1, variances))!;

    /// <summary>
    /// Creates a cluster from its center and its scatter about that center (per unit of weight), by applying the covariance type, the ridge
    /// and the variance floor.
    /// </summary>
    public EllipticalCluster Estimate(double[] center, LowerTriangle scatter, double weight)
    {
        double[] ridge = GetRidge(center, scatter);
        if (Type == CovarianceType.Spherical)
        {
            Array.Fill(ridge, ridge.Average());
            scatter = new(ridge.Length, isFull: false, [.. Enumerable.Repeat(scatter.GetDiagonal().Average(), ridge.Length)]);
        }

        var covariance = Floor.Apply(Covariance.WithRidge(scatter, ridge));
        return new(Ellipsoid.Of(center, covariance), scatter, weight, FindSingularSlot(scatter, ridge));
    }

    /// <summary>Returns what is added to each variance of a cluster with this center and scatter.</summary>
    public double[] GetRidge(double[] center, LowerTriangle scatter) => [.. scatter.GetDiagonal().Select((variance, j) =>
        (_regularization * RobustVariances[j]) + (LeastShareOfVariance * Math.Abs(variance))
        + Math.Pow(LeastShareOfCenter * center[j], 2) + LeastVariance)];

    /// <summary>
    /// Returns the <see cref="EllipticalCluster.SingularSlot"/> of a scatter. A variance that is raised to the floor does not depend on the
    /// regularization, and so does not count as singular.
    /// </summary>
    public int? FindSingularSlot(LowerTriangle scatter, double[] ridge) =>
        scatter.PlusDiagonal(1, Floor.Variances).PlusDiagonal(-1, ridge).Factor(out int slot) is null ? slot : null;

    /// <summary>
    /// Widens a covariance to the floor for the <see cref="FeatureResolution.TieWidth"/> of each feature in which the cluster's fitted
    /// covariance has collapsed onto one value.
    /// </summary>
    public Covariance WidenTies(Covariance covariance, Covariance fitted) => CreateFloor(
    [
        .. fitted.Matrix.GetDiagonal().Zip(_resolutions, (variance, resolution) =>
            variance < (StepFloorMultiple * VarianceFloor.VarianceOf(resolution.Step))
                + (TieFloorMultiple * VarianceFloor.VarianceOf(resolution.TieWidth))
                ? resolution.TieWidth
                : 0),
    ]).Apply(covariance);

    /// <summary>
    /// Shrinks each cluster's matrix toward the weighted mean of all the matrices, as if the cluster had <see cref="TooFewRows"/>
    /// additional rows with that pooled scatter.
    /// </summary>
    public LowerTriangle[] Shrink(LowerTriangle[] matrices, double[] weights)
    {
        double total = weights.Sum();
        if (total == 0)
            return matrices;
        var pooled = matrices.Zip(weights).Aggregate(matrices[0].Times(0), (sum, next) => sum.Plus(next.Second / total, next.First));
        return [.. matrices.Zip(weights, (matrix, weight) =>
        {
            double share = TooFewRows / (TooFewRows + (RowCount * weight / total));
            return matrix.Times(1 - share).Plus(share, pooled);
        })];
    }

    private static (double Weight, LowerTriangle Scatter) ComputeScatter(Ellipsoid ellipsoid, RowSet rows, PassRunner runner)
    {
        var moments = MomentsPass.GetMoments(rows.RunPass(MomentsPass.OfNearestRows([ellipsoid]), runner), ellipsoid, 0);
        return (moments[0], ellipsoid.ReadMoments(moments).Scatter);
    }

    /// <summary>
    /// Returns a robust variance: that of a Gaussian whose densest quarter is as narrow as the feature's. Returns the ordinary variance
    /// instead if that is smaller, or if a quarter of the values are equal.
    /// </summary>
    private static double FindRobustVariance(WeightedValues values, double variance)
    {
        double deviation = values.NarrowestInterval(0.25) / QuarterWidth;
        return deviation > 0 ? Math.Min(deviation * deviation, variance) : variance;
    }

    /// <summary>
    /// Creates the floor for the features' steps. A spherical covariance has one variance, which can vanish only in all features at once,
    /// so it uses the smallest step.
    /// </summary>
    private VarianceFloor CreateFloor(double[] steps) =>
        new(Type == CovarianceType.Spherical ? [.. Enumerable.Repeat(steps.Min(), steps.Length)] : steps);
}
