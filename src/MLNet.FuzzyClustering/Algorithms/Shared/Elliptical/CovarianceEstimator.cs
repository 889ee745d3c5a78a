using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>Turns scatter into covariances of the wanted type that are never singular, with a ridge on the scale of the data.</summary>
internal sealed class CovarianceEstimator
{
    /// <summary>Keeps the square of a whitened coordinate well within a float.</summary>
    public const double LeastVariance = 1.0 / (1L << 60);

    // Whatever the regularization, a float has to be able to whiten a row. So the ridge has a share of the cluster's own variance,
    // and the square of a few of a float's steps at its center.
    private const double LeastShareOfVariance = 1e-10;
    private const double LeastShareOfCenter = 4.0 / (1 << FloatBits.MantissaBits);

    // The narrowest interval that holds a quarter of a Gaussian, in standard deviations.
    private const double QuarterWidth = 0.6373;

    // A cluster is taken to sit on one value of a feature if its variance is below these multiples of the floors of the feature's
    // step and of its tie width.
    private const double NearStepFloor = 2, FarBelowTieFloor = 1e-3;

    private readonly double _regularization;
    private readonly FeatureResolution[] _resolutions;
    private readonly VarianceFloor _floor;

    /// <param name="context">The rows.</param>
    /// <param name="type">The shape of the covariances.</param>
    /// <param name="regularization">As in the options.</param>
    /// <param name="hasFloor">Which features get a <see cref="VarianceFloor"/> if they are discrete; null for none.</param>
    public CovarianceEstimator(FitContext context, CovarianceType type, double regularization, Func<int, bool>? hasFloor = null)
    {
        var rows = context.Data.Rows;
        (Type, _regularization) = (type, regularization);
        double[] mean = RowMean.Of(rows, context.Runner).Values;
        var (weight, scatter) = ComputeScatter(Ellipsoid.Of(mean, Diagonal(Array.ConvertAll(mean, _ => 1.0))), rows, context.Runner);
        (Rows, Spreads, _resolutions) = (context.Data.CountRows(weight), scatter.GetDiagonal(), new FeatureResolution[mean.Length]);
        for (int j = 0; j < mean.Length; j++)
        {
            var values = context.Sample.Gather(block => block.GetFeature(j))!;
            Spreads[j] = FindSpread(values, Spreads[j]);
            _resolutions[j] = hasFloor?.Invoke(j) == true ? FeatureResolution.Of(values, Spreads[j], Rows) : default;
        }

        // A constant feature borrows the largest spread, so that a new row that differs in it is not infinitely far.
        double largest = Spreads.Max() > 0 ? Spreads.Max() : 1;
        Spreads = Array.ConvertAll(Spreads, spread => Math.Max(spread > 0 ? spread : largest, LeastVariance));
        _floor = CreateFloor(Array.ConvertAll(_resolutions, resolution => resolution.Step));

        // Measured again in the coordinates that the first estimate whitens, where thin directions keep their digits.
        Whole = Estimate(mean, ComputeScatter(Estimate(mean, scatter, weight).Ellipsoid, rows, context.Runner).Scatter, weight);
    }

    public CovarianceType Type { get; }

    /// <summary>All the rows as one cluster.</summary>
    public EllipticalCluster Whole { get; }

    public int Dimensions => Spreads.Length;

    /// <inheritdoc cref="TrainingData.CountRows" path="/summary"/>
    public double Rows { get; }

    /// <summary>For each feature, a positive variance that neither outliers nor a far group of rows inflate.</summary>
    public double[] Spreads { get; }

    /// <summary>The most rows that cannot determine a covariance.</summary>
    public int TooFewRows => Type == CovarianceType.Full ? Dimensions : 1;

    /// <summary>A covariance of the right shape, with these positive variances.</summary>
    public Covariance Diagonal(double[] variances) =>
        Covariance.TryCreate(new Triangle(variances.Length, Type == CovarianceType.Full).PlusDiagonal(1, variances))!;

    /// <summary>The cluster with this center and this scatter about it.</summary>
    public EllipticalCluster Estimate(double[] center, Triangle scatter, double weight)
    {
        double[] variances = scatter.GetDiagonal(), ridge = new double[variances.Length];
        for (int j = 0; j < ridge.Length; j++)
        {
            ridge[j] = (_regularization * Spreads[j]) + (LeastShareOfVariance * Math.Abs(variances[j]))
                + Math.Pow(LeastShareOfCenter * center[j], 2) + LeastVariance;
        }

        if (Type == CovarianceType.Spherical)
        {
            Array.Fill(ridge, ridge.Average());
            Array.Fill(variances, variances.Average());
            scatter = new(variances.Length, isFull: false, variances);
        }

        // A feature that the floor holds up does not depend on the regularization, and so does not count as singular.
        int? singularSlot = scatter.PlusDiagonal(1, _floor.Variances).PlusDiagonal(-1, ridge).Factor(out int slot) is null ? slot : null;
        return new(Ellipsoid.Of(center, _floor.Apply(Covariance.WithRidge(scatter, ridge))), weight, singularSlot);
    }

    /// <summary>Widens a covariance to the tie width of each feature in which a cluster's own has closed in on one value.</summary>
    public Covariance WidenTies(Covariance covariance, Covariance own) => CreateFloor(
    [
        .. own.Matrix.GetDiagonal().Zip(_resolutions, (variance, resolution) =>
            variance < (NearStepFloor * VarianceFloor.VarianceOf(resolution.Step))
                + (FarBelowTieFloor * VarianceFloor.VarianceOf(resolution.TieWidth))
                ? resolution.TieWidth
                : 0),
    ]).Apply(covariance);

    /// <summary>
    /// Draws each matrix toward the weighted mean of all, as if its cluster had <see cref="TooFewRows"/> more rows like that.
    /// </summary>
    public Triangle[] Shrink(Triangle[] matrices, double[] weights)
    {
        double total = weights.Sum();
        if (total == 0)
            return matrices;
        var pooled = matrices.Zip(weights).Aggregate(matrices[0].Times(0), (sum, next) => sum.Plus(next.Second / total, next.First));
        return [.. matrices.Zip(weights, (matrix, weight) =>
        {
            double share = TooFewRows / (TooFewRows + (Rows * weight / total));
            return matrix.Times(1 - share).Plus(share, pooled);
        })];
    }

    private static (double Weight, Triangle Scatter) ComputeScatter(Ellipsoid ellipsoid, RowSet rows, PassRunner runner)
    {
        var moments = MomentsPass.GetMoments(runner.Run(MomentsPass.OfCells([ellipsoid]), rows), ellipsoid, 0);
        return (moments[0], ellipsoid.ReadMoments(moments).Scatter);
    }

    /// <summary>
    /// The variance of a Gaussian that is as dense as the feature's densest quarter, unless its plain variance is less, or a quarter of
    /// its values are the same.
    /// </summary>
    private static double FindSpread(WeightedValues values, double variance)
    {
        double deviation = values.NarrowestInterval(0.25) / QuarterWidth;
        return deviation > 0 ? Math.Min(deviation * deviation, variance) : variance;
    }

    /// <summary>A ball has one variance, which can vanish only in all features at once. So it takes the least step.</summary>
    private VarianceFloor CreateFloor(double[] steps) =>
        new(Type == CovarianceType.Spherical ? [.. Enumerable.Repeat(steps.Min(), steps.Length)] : steps);
}
