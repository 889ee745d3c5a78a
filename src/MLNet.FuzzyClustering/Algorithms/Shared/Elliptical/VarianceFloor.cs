using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// A lower bound on the covariances of discrete features, which <see cref="CovarianceEstimator"/> applies. A value recorded in steps of h
/// represents an interval of that width, so a density above 1/h would give it a probability above 1. A Gaussian's density stays below 1/h
/// if its variance is at least h²/2π.
/// </summary>
internal sealed class VarianceFloor
{
    private readonly int[] _features;
    private readonly double[] _deviations;

    /// <param name="steps">Each feature's step h in working units, or 0 if the feature is continuous.</param>
    public VarianceFloor(double[] steps)
    {
        _features = [.. Enumerable.Range(0, steps.Length).Where(j => steps[j] > 0)];
        _deviations = Array.ConvertAll(_features, j => steps[j] / Math.Sqrt(Math.Tau));
        Variances = Array.ConvertAll(steps, VarianceOf);
    }

    /// <summary>The smallest variance allowed for each feature, in squared working units.</summary>
    public double[] Variances { get; }

    public static double VarianceOf(double step) => step * step / Math.Tau;

    /// <summary>
    /// Widens a covariance in just those directions in which it is below the floor, which may be combinations of features. That is the
    /// most likely covariance among those allowed, so an update still raises the likelihood.
    /// </summary>
    public Covariance Apply(Covariance covariance)
    {
        var matrix = covariance.Matrix;
        if (_features is [] || matrix.PlusDiagonal(-1, Variances).Factor(out _) is not null)
            return covariance;
        if (!matrix.IsFull)
            return Covariance.TryCreate(new(matrix.Size, isFull: false, [.. matrix.Values.Zip(Variances, Math.Max)]))!;

        var (values, vectors) = CompareWith(covariance);

        // Multiplying by 1 makes a copy, which is then changed in place.
        var widened = matrix.Times(1);
        for (int axis = values.Length - 1; axis >= 0 && values[axis] > 1; axis--)
        {
            for (int i = 0; i < _features.Length; i++)
            {
                double factor = (1 - (1 / values[axis])) * _deviations[i] * vectors[axis][i];
                for (int k = 0; k <= i; k++)
                    widened[_features[i]][_features[k]] += factor * _deviations[k] * vectors[axis][k];
            }
        }

        return Covariance.TryCreate(widened) ?? covariance;
    }

    /// <summary>Returns the least factor by which a full covariance can be multiplied without falling below the floor.</summary>
    public double FindLeastMultiple(Covariance covariance) => _features is [] ? 0 : CompareWith(covariance).Values[^1];

    /// <summary>
    /// Returns the ascending eigenvalues and the eigenvectors of √F A⁻¹ √F, where F is the floor and A a full covariance. Each eigenvalue
    /// above 1 is a direction in which A is too narrow.
    /// </summary>
    private SymmetricEigen CompareWith(Covariance covariance)
    {
        var whitener = covariance.Whitener;
        double[][] columns = [.. _features.Select((feature, k) =>
            Enumerable.Range(0, whitener.Size).Select(j => j < feature ? 0 : whitener[j][feature] * _deviations[k]).ToArray())];
        return SymmetricEigen.Of(LowerTriangle.Of(columns.Length, isFull: true, (i, k) => RowMath.Dot(columns[i], columns[k])).ToSquare());
    }
}
