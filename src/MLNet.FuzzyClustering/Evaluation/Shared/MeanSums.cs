using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>A weighted mean of rows. Each coordinate comes from the rows that have it, and is NaN if none has.</summary>
internal sealed class MeanSums(int dimensions)
{
    private readonly double[] _sums = new double[dimensions];

    // The weight of the rows that have every feature, and for each feature that of the other rows that have it.
    private readonly double[] _weights = new double[dimensions];
    private double _completeWeight;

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

    public double[] Mean() => [.. _sums.Zip(_weights, (sum, weight) => sum / (weight + _completeWeight))];

    private void Add(int feature, double value, double weight)
    {
        if (double.IsFinite(value))
            (_sums[feature], _weights[feature]) = (_sums[feature] + (weight * value), _weights[feature] + weight);
    }
}
