using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Accumulates a weighted mean of rows, such as an estimated center or the mean of the data. Each coordinate is averaged over the rows in
/// which it is observed, and is NaN if there are none.
/// </summary>
internal sealed class MeanSums(int dimensions)
{
    private readonly double[] _sums = new double[dimensions];

    // The total weight behind a feature's mean has two parts: the weight of the incomplete rows in which that feature is observed, and the
    // weight of the complete rows, which is the same for all features.
    private readonly double[] _incompleteWeights = new double[dimensions];
    private double _completeWeight;

    /// <summary>
    /// Adds one row with a weight. A value that is not finite counts as missing, and one that a sparse row omits counts as 0.
    /// </summary>
    public void Add(FeatureRow row, double weight)
    {
        if (RowMath.AreFinite(row.Values))
        {
            _completeWeight += weight;
            for (int k = 0; k < row.Values.Length; k++)
                _sums[row.IndexAt(k)] += weight * row.Values[k];
            return;
        }

        var values = row.IsDense ? row.Values : row.ToDense(new double[dimensions]);
        for (int j = 0; j < dimensions; j++)
            Add(j, values[j], weight);
    }

    /// <summary>
    /// Adds a block's rows. <paramref name="weights"/> has one weight for each row, and is used in place of the block's own row weights.
    /// </summary>
    public void Add(ScoredBlock block, ReadOnlySpan<double> weights)
    {
        if (ScoredBlock.StoresRows(dimensions))
        {
            for (int i = 0; i < block.Count; i++)
                Add(block.Row(i).Row, weights[i]);
            return;
        }

        _completeWeight += block.HasMissing ? 0 : TensorPrimitives.Sum(weights);
        for (int j = 0; j < dimensions; j++)
        {
            var values = block.Feature(j);
            for (int i = 0; block.HasMissing && i < values.Length; i++)
                Add(j, values[i], weights[i]);
            if (!block.HasMissing)
                _sums[j] += RowMath.Dot(values, weights);
        }
    }

    public double[] Mean() => [.. _sums.Zip(_incompleteWeights, (sum, weight) => sum / (weight + _completeWeight))];

    private void Add(int feature, double value, double weight)
    {
        if (double.IsFinite(value))
            (_sums[feature], _incompleteWeights[feature]) = (_sums[feature] + (weight * value), _incompleteWeights[feature] + weight);
    }
}
