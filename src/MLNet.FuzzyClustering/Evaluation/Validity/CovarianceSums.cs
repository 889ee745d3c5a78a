using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>Each cluster's fuzzy covariance, from the rows that lack no value, and the indices of Gath and Geva (1989).</summary>
internal sealed class CovarianceSums(Prototypes prototypes)
{
    /// <summary>The cost grows with the square of the features, and the indices lose their meaning long before this.</summary>
    public const int MaximumFeatures = ScoredBlock.MostColumns;

    // An eigenvalue of the correlations below this is within the rounding of features that were floats.
    private const double LeastEigenvalue = 1e-10;

    // A deviation below this share of the center's coordinate is the rounding of a constant.
    private const double LeastDeviation = 1e-13;

    private readonly int _dimensions = prototypes.Centers.Columns;
    private readonly Matrix[] _matrices =
        [.. Enumerable.Range(0, prototypes.Centers.Rows).Select(_ => new Matrix(prototypes.Centers.Columns, prototypes.Centers.Columns))];

    private readonly double[] _totals = new double[prototypes.Centers.Rows];
    private Matrix _differences = new(0, 0);
    private double[] _first = [], _second = [];

    /// <summary>Known after <see cref="Factor"/>.</summary>
    public double LogHypervolume { get; private set; }

    /// <summary>The memberships of the rows within a Mahalanobis distance of 1, from <see cref="AddCentralMemberships"/>.</summary>
    public double CentralMemberships { get; private set; }

    public void Add(ScoredBlock block)
    {
        if (_first.Length == 0)
            (_differences, _first, _second) = (new(_dimensions, block.Height), new double[block.Height], new double[block.Height]);
        Span<double> weights = _first.AsSpan(0, block.Count), weighted = _second.AsSpan(0, block.Count);
        for (int c = 0; c < _totals.Length; c++)
        {
            Center(block, c);
            block.RaisedWeights(c, prototypes.Fuzzifier, weights);
            ClearIncomplete(block, weights);
            _totals[c] += TensorPrimitives.Sum<double>(weights);
            for (int j = 0; j < _dimensions; j++)
            {
                TensorPrimitives.Multiply<double>(_differences[j][..block.Count], weights, weighted);
                for (int k = 0; k <= j; k++)
                    _matrices[c][j][k] += TensorPrimitives.Dot<double>(weighted, _differences[k][..block.Count]);
            }
        }
    }

    /// <summary>Replaces each cluster's sums with the matrix that whitens its rows.</summary>
    /// <returns>Why that cannot be done, or null.</returns>
    public string? Factor()
    {
        var logVolumes = new double[_totals.Length];
        for (int c = 0; c < _totals.Length; c++)
        {
            if (_totals[c] == 0)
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

    /// <summary>For the second reading, after <see cref="Factor"/>.</summary>
    public void AddCentralMemberships(ScoredBlock block)
    {
        Span<double> distances = _first.AsSpan(0, block.Count), along = _second.AsSpan(0, block.Count);
        for (int c = 0; c < _totals.Length; c++)
        {
            Center(block, c);
            distances.Clear();
            for (int axis = 0; axis < _dimensions; axis++)
            {
                along.Clear();
                for (int j = 0; j < _dimensions; j++)
                    TensorPrimitives.MultiplyAdd<double>(_differences[j][..block.Count], _matrices[c][axis][j], along, along);
                TensorPrimitives.MultiplyAdd<double>(along, along, distances, distances);
            }

            var memberships = block.Memberships(c);
            for (int i = 0; i < block.Count; i++)
                CentralMemberships += distances[i] < 1 && block.IsComplete(i) ? block.Weights[i] * memberships[i] : 0;
        }
    }

    private static void ClearIncomplete(ScoredBlock block, Span<double> values)
    {
        for (int i = 0; block.HasMissing && i < block.Count; i++)
            values[i] = block.IsComplete(i) ? values[i] : 0;
    }

    private void Center(ScoredBlock block, int cluster)
    {
        for (int j = 0; j < _dimensions; j++)
        {
            TensorPrimitives.Subtract(block.Feature(j), prototypes.Centers[cluster][j], _differences[j]);
            ClearIncomplete(block, _differences[j]);
        }
    }

    /// <summary>Works on the correlations, so that features in very different units do not pass for a singular matrix.</summary>
    private bool TryFactor(int cluster, out double logVolume)
    {
        var matrix = _matrices[cluster];
        double[] deviations = [.. Enumerable.Range(0, _dimensions).Select(j => Math.Sqrt(matrix[j][j] / _totals[cluster]))];
        logVolume = deviations.Sum(Math.Log);
        for (int j = 0; j < _dimensions; j++)
        {
            if (deviations[j] <= LeastDeviation * Math.Abs(prototypes.Centers[cluster][j]))
                return false;
            for (int k = 0; k <= j; k++)
                matrix[k][j] = matrix[j][k] = matrix[j][k] / _totals[cluster] / deviations[j] / deviations[k];
        }

        var (values, vectors) = SymmetricEigen.Of(matrix);
        logVolume += values.Sum(Math.Log) / 2;
        for (int axis = 0; axis < _dimensions; axis++)
        {
            for (int j = 0; j < _dimensions; j++)
                matrix[axis][j] = vectors[axis][j] / (deviations[j] * Math.Sqrt(values[axis]));
        }

        return values[0] >= LeastEigenvalue;
    }
}
