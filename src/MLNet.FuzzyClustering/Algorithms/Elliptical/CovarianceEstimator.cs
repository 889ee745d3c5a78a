using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.Elliptical;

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

    private readonly double _regularization;

    public CovarianceEstimator(Fitter fitter, CovarianceType type, double regularization)
    {
        var rows = fitter.Data.Rows;
        (Type, _regularization) = (type, regularization);
        double[] mean = RowMean.Of(rows, fitter.Runner).Values;
        var (weight, scatter) = Measure(Ellipsoid.Of(mean, Diagonal(Array.ConvertAll(mean, _ => 1.0))), rows, fitter.Runner);
        Spreads = FindSpreads(fitter.Sample, scatter.GetDiagonal());

        // Measured again in the coordinates that the first estimate whitens, where thin directions keep their digits.
        Whole = Estimate(mean, Measure(Estimate(mean, scatter, weight).Ellipsoid, rows, fitter.Runner).Scatter, weight);
        Rows = fitter.Data.CountRows(weight);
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

        int? singularSlot = scatter.PlusDiagonal(-1, ridge).Factor(out int slot) is null ? slot : null;
        return new(Ellipsoid.Of(center, Covariance.WithRidge(scatter, ridge)), weight, singularSlot);
    }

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

    private static (double Weight, Triangle Scatter) Measure(Ellipsoid ellipsoid, RowSet rows, PassRunner runner)
    {
        var moments = MomentsPass.GetMoments(runner.Run(MomentsPass.OfCells([ellipsoid]), rows), ellipsoid, 0);
        return (moments[0], ellipsoid.ReadMoments(moments).Scatter);
    }

    /// <summary>
    /// The variance of a Gaussian that is as dense as the feature's densest quarter, unless its plain variance is less, or a quarter of
    /// its values are the same. A constant feature borrows the largest spread, so that a new row that differs in it is not infinitely far.
    /// </summary>
    private static double[] FindSpreads(RowSet sample, double[] variances)
    {
        double[] spreads = [.. variances.Select((variance, j) =>
        {
            double deviation = sample.Gather(block => block.Values.Slice(j, 1))!.NarrowestInterval(0.25) / QuarterWidth;
            return deviation > 0 ? Math.Min(deviation * deviation, variance) : variance;
        })];
        double largest = spreads.Max() > 0 ? spreads.Max() : 1;
        return Array.ConvertAll(spreads, spread => Math.Max(spread > 0 ? spread : largest, LeastVariance));
    }
}
