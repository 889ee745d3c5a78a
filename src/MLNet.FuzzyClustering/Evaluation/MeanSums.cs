using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Evaluation;

/// <summary>A weighted mean of rows. Each coordinate comes from the rows that have it, and is NaN if none has.</summary>
internal sealed class MeanSums(int dimensions)
{
    private readonly double[] _sums = new double[dimensions];
    private readonly double[] _weights = new double[dimensions];

    public void Add(ReadOnlySpan<double> row, double weight)
    {
        for (int j = 0; j < row.Length; j++)
            Add(j, row[j], weight);
    }

    public void Add(ScoredBlock block, ReadOnlySpan<double> weights)
    {
        double total = TensorPrimitives.Sum(weights);
        for (int j = 0; j < dimensions; j++)
        {
            var values = block.Feature(j);
            for (int i = 0; block.HasMissing && i < values.Length; i++)
                Add(j, values[i], weights[i]);
            if (!block.HasMissing)
                (_sums[j], _weights[j]) = (_sums[j] + RowMath.Dot(values, weights), _weights[j] + total);
        }
    }

    public double[] Mean() => [.. _sums.Zip(_weights, (sum, weight) => sum / weight)];

    private void Add(int feature, double value, double weight)
    {
        if (double.IsFinite(value))
            (_sums[feature], _weights[feature]) = (_sums[feature] + (weight * value), _weights[feature] + weight);
    }
}
