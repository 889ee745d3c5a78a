using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>
/// Accumulates each cluster's fuzzy covariance over the rows without missing values. <see cref="ValidityEvaluator"/> uses it for the fuzzy
/// hypervolume and the partition density of Gath and Geva (1989).
/// </summary>
internal sealed class CovarianceSums(Prototypes prototypes)
{
    /// <summary>
    /// The largest number of features for which covariances are computed. The cost grows with its square, and the indices lose their
    /// meaning long before this limit.
    /// </summary>
    public const int MaximumFeatures = ScoredBlock.MaxColumnwiseFeatures;

    // An eigenvalue of the correlation matrix below this is within the rounding error of features that were stored as floats.
    private const double MinEigenvalue = 1e-10;

    // A standard deviation below this fraction of the center's coordinate is only the rounding error of a constant feature.
    private const double MinRelativeDeviation = 1e-13;

    private readonly int _dimensions = prototypes.Centers.Columns;

    // One matrix (features x features) for each cluster. Its lower triangle first holds the weighted sums of products. Factoring then
    // replaces it with the whitening matrix.
    private readonly Matrix[] _matrices =
        [.. Enumerable.Range(0, prototypes.Centers.Rows).Select(_ => new Matrix(prototypes.Centers.Columns, prototypes.Centers.Columns))];

    // Each cluster's sum of row weight times u^m.
    private readonly double[] _weightSums = new double[prototypes.Centers.Rows];

    // Scratch buffers for one block: the rows minus a center (features x rows), and two arrays with one value for each row.
    private Matrix _differences = new(0, 0);
    private double[] _scratch1 = [], _scratch2 = [];

    /// <summary>The natural logarithm of the fuzzy hypervolume. It is set by <see cref="Factor"/>.</summary>
    public double LogHypervolume { get; private set; }

    /// <summary>
    /// The weighted sum of the memberships of the rows within a Mahalanobis distance of 1 from each center. It is accumulated by
    /// <see cref="AddCentralMemberships"/>.
    /// </summary>
    public double CentralMemberships { get; private set; }

    /// <summary>
    /// Adds a block's complete rows to each cluster's sums of products about its center, weighted by the row weight times u^m. It is called
    /// in the first pass, before <see cref="Factor"/>.
    /// </summary>
    public void Add(ScoredBlock block)
    {
        if (_scratch1.Length == 0)
        {
            (_differences, _scratch1, _scratch2) =
                (new(_dimensions, block.Capacity), new double[block.Capacity], new double[block.Capacity]);
        }

        Span<double> weights = _scratch1.AsSpan(0, block.Count), weighted = _scratch2.AsSpan(0, block.Count);
        for (int c = 0; c < _weightSums.Length; c++)
        {
            SubtractCenter(block, c);
            block.ComputeFuzzyWeights(c, prototypes.Fuzzifier, weights);
            ClearIncomplete(block, weights);
            _weightSums[c] += TensorPrimitives.Sum<double>(weights);
            for (int j = 0; j < _dimensions; j++)
            {
                TensorPrimitives.Multiply<double>(_differences[j][..block.Count], weights, weighted);
                for (int k = 0; k <= j; k++)
                    _matrices[c][j][k] += TensorPrimitives.Dot<double>(weighted, _differences[k][..block.Count]);
            }
        }
    }

    /// <summary>Replaces each cluster's sums with the matrix that whitens its rows, and computes <see cref="LogHypervolume"/>.</summary>
    /// <returns>Null on success, or else the reason why a covariance cannot be factored.</returns>
    public string? Factor()
    {
        var logVolumes = new double[_weightSums.Length];
        for (int c = 0; c < _weightSums.Length; c++)
        {
            if (_weightSums[c] == 0)
                return $"Cluster {c + 1} has no covariance: no row with all its features has a membership in it.";
            if (!_matrices[c].Values.All(double.IsFinite))
                return IndexValues.OutOfRange;
            if (!TryFactor(c, out logVolumes[c]))
            {
                return $"The covariance of cluster {c + 1} is singular: a feature is constant or a combination of others, or the "
                    + "cluster has no more rows than features.";
            }
        }

        double largest = logVolumes.Max();
        LogHypervolume = largest + Math.Log(logVolumes.Sum(volume => Math.Exp(volume - largest)));
        return null;
    }

    /// <summary>Adds a block to <see cref="CentralMemberships"/>. It is called in the second pass, after <see cref="Factor"/>.</summary>
    public void AddCentralMemberships(ScoredBlock block)
    {
        Span<double> squaredDistances = _scratch1.AsSpan(0, block.Count), projections = _scratch2.AsSpan(0, block.Count);
        for (int c = 0; c < _weightSums.Length; c++)
        {
            SubtractCenter(block, c);
            squaredDistances.Clear();
            for (int axis = 0; axis < _dimensions; axis++)
            {
                projections.Clear();
                for (int j = 0; j < _dimensions; j++)
                    TensorPrimitives.MultiplyAdd<double>(_differences[j][..block.Count], _matrices[c][axis][j], projections, projections);
                TensorPrimitives.MultiplyAdd<double>(projections, projections, squaredDistances, squaredDistances);
            }

            var memberships = block.Memberships(c);
            for (int i = 0; i < block.Count; i++)
                CentralMemberships += squaredDistances[i] < 1 && block.IsComplete(i) ? block.Weights[i] * memberships[i] : 0;
        }
    }

    private static void ClearIncomplete(ScoredBlock block, Span<double> values)
    {
        for (int i = 0; block.HasMissing && i < block.Count; i++)
            values[i] = block.IsComplete(i) ? values[i] : 0;
    }

    private void SubtractCenter(ScoredBlock block, int cluster)
    {
        for (int j = 0; j < _dimensions; j++)
        {
            TensorPrimitives.Subtract(block.Feature(j), prototypes.Centers[cluster][j], _differences[j]);
            ClearIncomplete(block, _differences[j]);
        }
    }

    /// <summary>
    /// Computes one cluster's whitening matrix and the logarithm of √det of its covariance, or returns false if that is singular. It
    /// decomposes the correlation matrix, so that features in very different units are not mistaken for a singular matrix.
    /// </summary>
    private bool TryFactor(int cluster, out double logVolume)
    {
        var matrix = _matrices[cluster];
        double[] deviations = [.. Enumerable.Range(0, _dimensions).Select(j => Math.Sqrt(matrix[j][j] / _weightSums[cluster]))];
        logVolume = deviations.Sum(Math.Log);
        for (int j = 0; j < _dimensions; j++)
        {
            if (deviations[j] <= MinRelativeDeviation * Math.Abs(prototypes.Centers[cluster][j]))
                return false;
            for (int k = 0; k <= j; k++)
                matrix[k][j] = matrix[j][k] = matrix[j][k] / _weightSums[cluster] / deviations[j] / deviations[k];
        }

        var (values, vectors) = SymmetricEigen.Of(matrix);
        logVolume += values.Sum(Math.Log) / 2;
        for (int axis = 0; axis < _dimensions; axis++)
        {
            for (int j = 0; j < _dimensions; j++)
                matrix[axis][j] = vectors[axis][j] / (deviations[j] * Math.Sqrt(values[axis]));
        }

        return values[0] >= MinEigenvalue;
    }
}
